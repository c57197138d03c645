<!-- Unknown has a value of its own: QGIS leaves the class of null out of counts and filtered legends. -->
<renderer-v2 type="categorizedSymbol" attr="coalesce(if({{unknown_if}}, NULL, {{field}}), 'unknown')" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{legend}}" render="true"/>{{end}}
  <category value="unknown" symbol="unknown" label="{{unknown}}" render="true"/>
  {{absent_category}}
</categories>
<symbols>{{level_symbols}}</symbols>
</renderer-v2>
