<symbol name="{{symbol}}" type="line" alpha="1" clip_to_extent="1">
<!-- The white rim tells it from the risk levels on the same line. -->
{{stroke pass="1" stroke_colour="#222222" stroke_width="3.6"}}
{{stroke pass="2" stroke_colour="#ffffff" stroke_width="3.1"}}
{{stroke pass="3" stroke_colour="{{colour}}" stroke_width="1.7"}}
</symbol>
