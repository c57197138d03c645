<renderer-v2 type="categorizedSymbol" attr="{{field}}" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{legend}}" render="true"/>{{end}}
  <category value="0" symbol="0" label="{{absent}}" render="true"/>
  <category value="" symbol="unknown" label="Not scored" render="true"/>
</categories>
<symbols>{{each levels}}
{{cased_line symbol="{{level}}" pass="1{{level}}"}}{{end}}
{{line symbol="0" pass="0" colour="{{level_colour 0}}" width="0.3"}}
{{line symbol="unknown" pass="0" colour="#1f78d1" width="0.3"}}
</symbols>
</renderer-v2>
