{{set name="Outline" field="name" labels="1" description="Quiet borders with names, to lie below the tracks."}}
<renderer-v2 type="singleSymbol">
<symbols>
  <symbol name="0" type="fill" alpha="1" clip_to_extent="1">
    <layer class="SimpleFill" enabled="1" pass="0">
      <Option type="Map">
        <Option name="style" type="QString" value="no"/>
        <Option name="outline_color" type="QString" value="#a9b7c6"/>
        <Option name="outline_width" type="QString" value="0.25"/>
        <Option name="outline_width_unit" type="QString" value="MM"/>
      </Option>
    </layer>
  </symbol>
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
