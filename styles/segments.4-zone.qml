{{set name="Climate zone" field="zone" description="The climate zone that each segment lies in."}}
<renderer-v2 type="categorizedSymbol" attr="zone">
<categories>{{each categories zone}}
  <category value="{{value}}" symbol="{{index}}" label="{{value}}" render="true"/>{{end}}
  <category value="" symbol="other" label="Zone unknown, or not in this legend" render="true"/>
</categories>
<symbols>{{set pass="0"}}{{each categories zone}}
{{line symbol="{{index}}" width="0.9"}}{{end}}
{{unknown_line symbol="other"}}
</symbols>
</renderer-v2>
{{segment_tip}}
