{{set name="Risk level" field="risk_level" labels="1" description="The level of each place, with the names of the worst."}}
{{overall_levels unknown_if="ata_unknown_km + lc_unknown_km != 0" legend="{{word}}" last_category=""}}
<labeling type="simple">
  <settings>
    <text-style fieldName="if(rank &lt;= 15 AND risk_level != 0, rank || '. ' || place_name, NULL)" isExpression="1"
                fontSize="8" fontSizeUnit="Point" fontWeight="50" textColor="31,35,40,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.8" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9"/>
    </text-style>
    <text-format/>
    <placement placement="0" priority="8" dist="2" distUnits="MM" geometryGeneratorEnabled="1"
               geometryGeneratorType="PointGeometry" geometryGenerator="point_on_surface($geometry)"/>
    <rendering drawLabels="1" obstacle="0" labelPerPart="0"/>
  </settings>
</labeling>
<mapTip><![CDATA[<b>{{tip_text of="place_name"}}</b>, rank {{tip_text of="rank"}}<br>
<b>[% if("risk_level" = 0, 'Unknown', {{level_word of="risk_level"}}) %]</b>: {{tip_text of="reason"}}<br>
{{tip_derailments}}{{tip_unknown_km}}]]></mapTip>
