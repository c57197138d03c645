<mapTip><![CDATA[<b>Track {{tip_text of="track_id"}}</b>,
{{tip_number of="from_m" places="0"}} to {{tip_number of="to_m" places="0"}} m<br>
Adjacent tracks: <b>{{tip_level of="ata_level"}}</b>, index {{tip_number of="ata_index" places="0"}}
({{tip_number of="ata_index_min" places="0"}} to {{tip_number of="ata_index_max" places="0"}})<br>
Crossings: <b>{{tip_level of="lc_level"}}</b>, {{tip_number of="lc_accidents" places="4"}} accidents a year<br>
<i>{{tip_assumed}}</i>]]></mapTip>
