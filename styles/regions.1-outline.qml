{{set name="Outline" field="name" labels="1" description="Quiet borders with names, to lie below the tracks."}}
<renderer-v2 type="categorizedSymbol"
             attr="if(2 * max(ata_unknown_km, lc_unknown_km) &gt; track_km, 'unknown', NULL)">
<categories>
  <category value="" symbol="0" label="Region" render="true"/>
  <category value="unknown" symbol="1" label="A hazard is unknown on most of its track" render="true"/>
</categories>
<symbols>
{{region_fill symbol="0" fill="no"}}
{{region_fill symbol="1" fill="b_diagonal"}}
</symbols>
</renderer-v2>
<labeling type="simple">
  <settings>
    <text-style fieldName="name" isExpression="0" fontSize="9" fontSizeUnit="Point" fontWeight="50"
                textColor="98,114,132,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"
                   bufferOpacity="0.8"/>
    </text-style>
    <text-format/>
    <placement placement="0" centroidInside="1" centroidWhole="0" priority="2"/>
    <rendering drawLabels="1" obstacle="0" labelPerPart="0" minFeatureSize="8"/>
  </settings>
</labeling>
<mapTip><![CDATA[<b>{{tip_text of="name"}}</b>[% coalesce(', ' || format_number("track_km", 1) || ' km of line', '') %]
{{tip_unknown_km}}]]></mapTip>
