<renderer-v2 type="categorizedSymbol" attr="coalesce({{field}}, if({{absent_if}}, 'absent', 'unknown'))" symbollevels="1">
<categories>
  {{verdict_classes}}
  <category value="unknown" symbol="unknown" label="{{unknown}}" render="true"/>
  <category value="absent" symbol="0" label="{{absent}}" render="true"/>
</categories>
<symbols>{{verdict_line_symbols}}
{{unknown_line symbol="unknown"}}
</symbols>
</renderer-v2>
