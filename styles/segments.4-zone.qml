{{set name="Climate zone" field="zone" description="The climate zone that each segment lies in."}}
<renderer-v2 type="categorizedSymbol" attr="zone">
<categories>{{each categories zone}}
  <category value="{{value}}" symbol="{{index}}" label="{{value}}" render="true"/>{{end}}
  <category value="" symbol="other" label="No zone, or another" render="true"/>
</categories>
<symbols>{{set pass="0"}}{{each categories zone}}
{{line symbol="{{index}}" width="0.9"}}{{end}}
{{line symbol="other" colour="{{level_colour 0}}" width="0.3"}}
</symbols>
</renderer-v2>
{{segment_tip}}
