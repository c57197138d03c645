{{each levels}}
{{cased_line symbol="{{level}}" pass="1{{level}}"}}{{end}}
{{line symbol="0" pass="0" colour="{{level_colour 0}}" width="0.3"}}
{{unknown_line symbol="unknown"}}
