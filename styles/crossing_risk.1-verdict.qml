{{set name="Verdict" field="verdict" description="Each crossing's ALARP verdict."}}
{{verdict_points}}
<mapTip><![CDATA[<b>Crossing {{tip_text of="id"}}</b>: {{tip_text of="protection"}}<br>
<b>{{tip_text of="verdict"}}</b>, rank {{tip_text of="rank"}}: {{tip_number of="fwi_per_year" places="10"}} FWI a year<br>
Speed {{tip_number of="local_speed_kmh" places="0"}} km/h, safe up to {{tip_number of="safe_speed_kmh" places="2"}}<br>
Sight {{tip_number of="sight_distance_m" places="1"}} m, needed {{tip_number of="sight_needed_m" places="1"}}<br>
<i>{{tip_assumed}}</i>]]></mapTip>
