<symbol name="{{symbol}}" type="marker" alpha="1" clip_to_extent="1">
  <layer class="SimpleMarker" enabled="1" pass="{{pass}}">
    <Option type="Map">
      <Option name="name" type="QString" value="{{shape}}"/>
      <Option name="color" type="QString" value="{{colour}}"/>
      <Option name="size" type="QString" value="{{size}}"/>
      <Option name="size_unit" type="QString" value="MM"/>
      <Option name="outline_color" type="QString" value="{{outline}}"/>
      <Option name="outline_width" type="QString" value="0.2"/>
      <Option name="outline_width_unit" type="QString" value="MM"/>
    </Option>
    <!-- Smaller as the map is zoomed out, so that the lines below stay visible. -->
    <data_defined_properties>
      <Option type="Map">
        <Option name="properties" type="Map">
          <Option name="size" type="Map">
            <Option name="active" type="bool" value="true"/>
            <Option name="type" type="int" value="3"/>
            <Option name="expression" type="QString"
                    value="{{size}} * coalesce(scale_linear(log10(@map_scale), 4.7, 6.5, 1, 0.6), 1)"/>
          </Option>
        </Option>
        <Option name="type" type="QString" value="collection"/>
      </Option>
    </data_defined_properties>
  </layer>
</symbol>
