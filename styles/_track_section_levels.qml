<renderer-v2 type="categorizedSymbol" attr="{{field}}" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{legend}}" render="true"/>{{end}}
  <category value="" symbol="unknown" label="{{unknown}}" render="true"/>
</categories>
<symbols>{{each levels}}
{{cased_line symbol="{{level}}" pass="1{{level}}"}}{{end}}
{{line symbol="unknown" pass="0" colour="#1f78d1" width="0.3"}}
</symbols>
</renderer-v2>
