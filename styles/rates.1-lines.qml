{{set name="Rate" field="rate_level" geometry="lines" description="The estimated rate, as a multiple of that of all units together."}}
<renderer-v2 type="categorizedSymbol" attr="rate_level" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{word}} ({{under levels.relative_rate}} times the pooled rate)" render="true"/>{{end}}
  <category value="" symbol="unknown" label="No rate" render="true"/>
</categories>
<symbols>{{each levels}}
{{cased_line symbol="{{level}}" pass="1{{level}}"}}{{end}}
{{line symbol="unknown" pass="0" colour="{{level_colour 0}}" width="0.3"}}
</symbols>
</renderer-v2>
{{rate_tip}}
