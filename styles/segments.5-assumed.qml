{{set name="Share of assumed inputs" field="assumed_share"
      description="How much of a segment's result rests on defaults rather than on data."}}
<renderer-v2 type="graduatedSymbol" attr="if('unknown' IN (ata_status, lc_status), -1, assumed_share)"
             graduatedMethod="GraduatedColor" symbollevels="1">
<ranges>
  <range lower="0" upper="0" symbol="0" label="Nothing assumed" render="true"/>
  <range lower="0" upper="0.25" symbol="1" label="Up to a quarter assumed" render="true"/>
  <range lower="0.25" upper="0.5" symbol="2" label="Up to half assumed" render="true"/>
  <range lower="0.5" upper="0.75" symbol="3" label="Up to three quarters assumed" render="true"/>
  <range lower="0.75" upper="1" symbol="4" label="More than three quarters assumed" render="true"/>
  <range lower="-1" upper="-1" symbol="unknown" label="A hazard is unknown; give track_count or crossings" render="true"/>
</ranges>
<symbols>{{set pass="1{{symbol}}"}}
{{line symbol="0" colour="{{level_colour 0}}" width="0.4"}}
{{line symbol="1" colour="#a6d96a" width="0.7"}}
{{line symbol="2" colour="#4daf6b" width="0.95"}}
{{line symbol="3" colour="#1b7a4b" width="1.2"}}
{{line symbol="4" colour="#06402b" width="1.5"}}
{{unknown_line symbol="unknown"}}
</symbols>
</renderer-v2>
{{segment_tip}}
