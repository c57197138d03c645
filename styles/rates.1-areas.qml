{{set name="Rate" field="rate_level" geometry="polygons" labels="1" description="The estimated rate, as a multiple of that of all units together."}}
<renderer-v2 type="categorizedSymbol" attr="rate_level">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{word}} ({{under levels.relative_rate}} times the pooled rate)" render="true"/>{{end}}
  <category value="" symbol="unknown" label="No rate" render="true"/>
</categories>
<symbols>{{each levels}}
{{rate_fill symbol="{{level}}"}}{{end}}
{{rate_fill symbol="unknown" colour="#dddddd"}}
</symbols>
</renderer-v2>
{{rate_labels}}
{{rate_tip}}
