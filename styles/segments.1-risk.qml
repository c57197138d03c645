{{set name="Risk level" field="risk_level"
      description="The higher of the adjacent-track level and the level-crossing level."}}
{{line_levels absent="No adjacent track or crossing"
              legend="{{word}} (ATA index {{up_to levels.ata_index}}; crossing {{under levels.accidents_per_year}} a year)"}}
{{segment_tip}}
