<renderer-v2 type="categorizedSymbol" attr="{{field}}" symbollevels="1">
{{verdict_categories}}
<!-- Shape and size repeat what the colour says, for readers who cannot tell red from green. -->
<symbols>{{set pass="{{symbol}}" outline="#33291f"}}
{{marker symbol="3" shape="diamond" colour="#c62828" size="4.4"}}
{{marker symbol="2" shape="equilateral_triangle" colour="#f2c511" size="4.2"}}
{{marker symbol="1" shape="circle" colour="#1a9850" size="2.4"}}
{{marker symbol="0" shape="circle" colour="#ffffff" size="1.4"}}
</symbols>
</renderer-v2>
