{{set name="Risk level" field="risk_level"
      description="The higher of the adjacent-track level and the level-crossing level."}}
{{overall_levels unknown_if="'unknown' IN (ata_status, lc_status)"
                 last_category="{{absent_category}}" absent="No adjacent track or crossing"
                 legend="{{word}} (ATA index {{up_to levels.ata_index}}; crossing {{under levels.accidents_per_year}} a year)"}}
{{segment_tip}}
