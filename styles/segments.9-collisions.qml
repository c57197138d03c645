{{set name="Adjacent-track collisions" field="adjacent_collisions_per_year"
      description="Collisions with a derailed train on the next track, a kilometre and year."}}
<!-- A repeated line has 0, and is not drawn over its original. -->
<renderer-v2 type="graduatedSymbol" graduatedMethod="GraduatedColor" symbollevels="1"
             attr="CASE WHEN duplicate_of IS NOT NULL THEN NULL WHEN ata_status = 'absent' THEN -2
                   ELSE coalesce(adjacent_collisions_per_year * 1000 / length_m, -1) END">
<ranges>
  <range lower="0.001" upper="1000000" symbol="5" label="Very high (0.001 or more a km and year)" render="true"/>
  <range lower="0.0001" upper="0.001" symbol="4" label="High (0.0001 to under 0.001 a km and year)" render="true"/>
  <range lower="0.00001" upper="0.0001" symbol="3" label="Medium (0.00001 to under 0.0001 a km and year)" render="true"/>
  <range lower="0.000001" upper="0.00001" symbol="2" label="Low (0.000001 to under 0.00001 a km and year)" render="true"/>
  <range lower="0" upper="0.000001" symbol="1" label="Very low (under 0.000001 a km and year)" render="true"/>
  <range lower="-1" upper="-1" symbol="unknown" label="Unknown; give track_count (yards have no figure)" render="true"/>
  <range lower="-2" upper="-2" symbol="0" label="No adjacent track" render="true"/>
</ranges>
<symbols>{{level_symbols}}</symbols>
</renderer-v2>
{{segment_tip}}
