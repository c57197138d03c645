<labeling type="simple">
  <settings>
    <text-style fieldName="unit" isExpression="0" fontSize="8" fontSizeUnit="Point" fontWeight="50"
                textColor="40,40,40,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"
                   bufferOpacity="0.9"/>
    </text-style>
    <text-format/>
    <placement placement="0" centroidInside="1" centroidWhole="0" priority="3"/>
    <rendering drawLabels="1" obstacle="0" labelPerPart="0" minFeatureSize="8"/>
  </settings>
</labeling>
