<symbol name="{{symbol}}" type="line" alpha="1" clip_to_extent="1">
{{stroke stroke_colour="{{colour}}" stroke_width="{{width}}"}}
</symbol>
