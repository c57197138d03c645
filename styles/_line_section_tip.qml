<mapTip><![CDATA[<b>Section {{tip_text of="id"}}</b>, {{tip_number of="length_m" places="0"}} m {{tip_text of="place_name"}}<br>
<b>{{tip_text of="verdict"}}</b>: {{tip_number of="fwi_per_km_year" places="6"}} FWI a track-km and year,
most from scenario {{tip_text of="worst_scenario"}}<br>
<i>{{tip_assumed}}</i>]]></mapTip>
