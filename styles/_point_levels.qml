<renderer-v2 type="categorizedSymbol" attr="{{field}}" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{legend}}" render="true"/>{{end}}
  <category value="" symbol="unknown" label="Not scored" render="true"/>
</categories>
<symbols>{{set shape="circle" outline="#33291f"}}{{each levels}}
{{marker symbol="{{level}}" pass="{{level}}"}}{{end}}
{{marker symbol="unknown" pass="0" colour="#ffffff" size="1.4"}}
</symbols>
</renderer-v2>
