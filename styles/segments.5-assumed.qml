{{set name="Share of assumed inputs" field="assumed_share"
      description="How much of a segment's result rests on defaults rather than on data."}}
<renderer-v2 type="graduatedSymbol" attr="assumed_share" graduatedMethod="GraduatedColor" symbollevels="1">
<ranges>
  <range lower="0" upper="0" symbol="0" label="Nothing assumed" render="true"/>
  <range lower="0" upper="0.25" symbol="1" label="Up to a quarter assumed" render="true"/>
  <range lower="0.25" upper="0.5" symbol="2" label="Up to half assumed" render="true"/>
  <range lower="0.5" upper="0.75" symbol="3" label="Up to three quarters assumed" render="true"/>
  <range lower="0.75" upper="1" symbol="4" label="More than three quarters assumed" render="true"/>
</ranges>
<symbols>{{set pass="{{symbol}}"}}
{{line symbol="0" colour="{{level_colour 0}}" width="0.4"}}
{{line symbol="1" colour="#6cc3c9" width="0.7"}}
{{line symbol="2" colour="#2f97c1" width="0.95"}}
{{line symbol="3" colour="#2260a8" width="1.2"}}
{{line symbol="4" colour="#12245e" width="1.5"}}
</symbols>
</renderer-v2>
{{segment_tip}}
