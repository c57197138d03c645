{{set name="Plan" field="planned" geometry="points" description="The sites of the plan, by the measures that they get."}}
<renderer-v2 type="categorizedSymbol" attr="planned">
<categories>{{each categories planned}}
  <category value="{{value}}" symbol="{{index}}" label="{{value}}" render="true"/>{{end}}
</categories>
<symbols>{{each categories planned}}
{{marker symbol="{{index}}" pass="0" shape="diamond" outline="#222222" size="4.2"}}{{end}}
</symbols>
</renderer-v2>
{{treatment_tip}}
