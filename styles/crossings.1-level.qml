{{set name="Crossing level" field="lc_level" description="The level of each crossing's predicted accidents a year."}}
{{point_levels legend="{{word}} ({{under levels.accidents_per_year}} accidents a year)"}}
<mapTip><![CDATA[<b>{{tip_text of="place_name"}}</b><br>
Crossing {{tip_text of="id"}}, rank {{tip_text of="rank"}}<br>
<b>{{tip_level of="lc_level"}}</b>: {{tip_number of="accidents_per_year" places="4"}} accidents a year
(90 %: {{tip_number of="accidents_low" places="4"}} to {{tip_number of="accidents_high" places="4"}}),
{{tip_number of="fatal_accidents_per_year" places="4"}} fatal<br>
<i>{{tip_assumed}}</i>]]></mapTip>
