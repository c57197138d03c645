<symbol name="{{symbol}}" type="fill" alpha="1" clip_to_extent="1">
  <layer class="SimpleFill" enabled="1" pass="0">
    <Option type="Map">
      <Option name="style" type="QString" value="{{fill}}"/>
      <Option name="color" type="QString" value="{{unknown_ground}}"/>
      <Option name="outline_color" type="QString" value="#a9b7c6"/>
      <Option name="outline_width" type="QString" value="0.25"/>
      <Option name="outline_width_unit" type="QString" value="MM"/>
    </Option>
  </layer>
</symbol>
