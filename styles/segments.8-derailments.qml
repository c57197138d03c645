{{set name="Derailments" field="derailment_level" description="The forecast of derailments a kilometre and year."}}
<renderer-v2 type="categorizedSymbol" attr="coalesce(derailment_level, 'unknown')" symbollevels="1">
<categories>{{each levels}}
  <category value="{{level}}" symbol="{{level}}" label="{{word}} ({{under levels.derailments_per_km}} a km and year)" render="true"/>{{end}}
  <category value="unknown" symbol="unknown" label="Unknown" render="true"/>
</categories>
<symbols>{{level_symbols}}</symbols>
</renderer-v2>
{{segment_tip}}
