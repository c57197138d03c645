{{set name="Evidence" field="p_above_pooled" geometry="polygons" labels="1" description="How sure it is that a unit's rate is above or below the pooled rate."}}
<renderer-v2 type="graduatedSymbol" attr="coalesce(p_above_pooled, -1)" graduatedMethod="GraduatedColor">
<ranges>
  <range lower="0.975" upper="1" symbol="0" label="Surely above the pooled rate (chance 97.5 % or more)" render="true"/>
  <range lower="0.8" upper="0.975" symbol="1" label="Probably above (80 % or more)" render="true"/>
  <range lower="0.2" upper="0.8" symbol="2" label="Undecided" render="true"/>
  <range lower="0.025" upper="0.2" symbol="3" label="Probably below (80 % or more)" render="true"/>
  <range lower="0" upper="0.025" symbol="4" label="Surely below (97.5 % or more)" render="true"/>
  <range lower="-1" upper="-1" symbol="5" label="No rate" render="true"/>
</ranges>
<symbols>
{{rate_fill symbol="0" colour="#a3182b"}}
{{rate_fill symbol="1" colour="#ef9a72"}}
{{rate_fill symbol="2" colour="#f3eee0"}}
{{rate_fill symbol="3" colour="#92c5de"}}
{{rate_fill symbol="4" colour="#2f74b5"}}
{{rate_fill symbol="5" colour="#b5b5b5"}}
</symbols>
</renderer-v2>
{{rate_labels}}
{{rate_tip}}
