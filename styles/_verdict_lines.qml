<renderer-v2 type="categorizedSymbol" attr="{{field}}" symbollevels="1">
{{verdict_categories}}
<symbols>{{verdict_line_symbols}}</symbols>
</renderer-v2>
