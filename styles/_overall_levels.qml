<!-- Where a hazard is unknown, the classes 11 to 15 are the level of the other. -->
<renderer-v2 type="categorizedSymbol" symbollevels="1"
             attr="coalesce(if({{unknown_if}}, nullif({{field}}, 0) + 10, {{field}}), 'unknown')">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{legend}}" render="true"/>{{end}}{{each levels}}
  <category value="1{{level}}" symbol="1{{level}}" label="{{word}}, and a hazard is unknown" render="true"/>{{end}}
  <category value="unknown" symbol="unknown" label="Unknown; give track_count or crossings" render="true"/>{{last_category}}
</categories>
<symbols>{{level_symbols}}{{each levels}}
<symbol name="1{{level}}" type="line" alpha="1" clip_to_extent="1">
{{stroke pass="0" stroke_colour="#9cc4f0" stroke_width="{{fringe_width}}"}}
{{dashes stroke_width="{{fringe_width}}" cap="flat"}}
{{stroke pass="2" stroke_colour="#4d4438" stroke_width="{{casing_width}}"}}
{{stroke pass="1{{level}}" stroke_colour="{{colour}}" stroke_width="{{width}}"}}
</symbol>{{end}}
</symbols>
</renderer-v2>
