{{set name="Accidents" field="cause" description="Each accident that was counted."}}
<renderer-v2 type="singleSymbol">
<symbols>
{{marker symbol="0" pass="0" shape="circle" colour="#ffffff" outline="#222222" size="1.8"}}
</symbols>
</renderer-v2>
<mapTip><![CDATA[<b>{{tip_text of="railroad"}} {{tip_text of="id"}}</b>, {{tip_text of="year"}}<br>
{{tip_text of="type"}}, cause {{tip_text of="cause"}}, {{tip_text of="track_type"}} track]]></mapTip>
