{{set name="Funded and unfunded" field="selected" geometry="points" description="The plan, and what else is worth its cost."}}
<renderer-v2 type="RuleRenderer" symbollevels="1">
{{funding_rules}}
<symbols>
{{marker symbol="funded" pass="1" shape="diamond" colour="#009e73" outline="#00301f" size="4.2"}}
{{marker symbol="unfunded" pass="0" shape="diamond" colour="#ffffff" outline="#009e73" size="2.8"}}
</symbols>
</renderer-v2>
{{treatment_tip}}
