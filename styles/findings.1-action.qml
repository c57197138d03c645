{{set name="Findings" field="action" description="Each problem in the input, by what the run did about it."}}
<renderer-v2 type="categorizedSymbol" attr="action" symbollevels="1">
<categories>
  <category value="left_out" symbol="3" label="Left out" render="true"/>
  <category value="repaired" symbol="2" label="Repaired" render="true"/>
  <category value="assumed" symbol="1" label="Value assumed" render="true"/>
  <category value="noted" symbol="0" label="Worth a look" render="true"/>
</categories>
<symbols>{{set pass="{{symbol}}" outline="#ffffff"}}
{{marker symbol="3" shape="cross_fill" colour="#111111" size="3.8"}}
{{marker symbol="2" shape="square" colour="#117733" size="2.8"}}
{{marker symbol="1" shape="equilateral_triangle" colour="#0072b2" size="3.8"}}
{{marker symbol="0" shape="diamond" colour="#56b4e9" size="3.4"}}
</symbols>
</renderer-v2>
<mapTip><![CDATA[<b>{{tip_text of="input"}}: {{tip_text of="code"}}</b><br>{{tip_text of="message"}}<br><i>{{tip_text of="what_to_do"}}</i>]]></mapTip>
