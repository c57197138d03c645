<mapTip><![CDATA[<b>Section {{tip_text of="section"}}</b>,
{{tip_number of="from_m" places="0"}} to {{tip_number of="to_m" places="0"}} m: {{tip_text of="status"}} {{tip_text of="asset"}}<br>
Level standard deviation: <b>{{tip_number of="level_sd_mm" places="2"}}</b> mm in {{tip_text of="run"}}<br>
Its change per MGT (mm): {{tip_number of="level_sd_per_mgt" places="3"}}<br>
Defects over the alert limit: {{tip_number of="defects_over_limit" places="0"}}<br>
<i>{{tip_assumed}}</i>]]></mapTip>
