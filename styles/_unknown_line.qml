<symbol name="{{symbol}}" type="line" alpha="1" clip_to_extent="1">
{{stroke pass="0" stroke_colour="{{unknown_ground}}" stroke_width="0.7"}}
{{dashes stroke_width="0.7" cap="round"}}
</symbol>
