{{set name="Adjacent-track accidents (ATA)" field="ata_level" description="The level of the ATA index."}}
{{line_levels absent="No adjacent track" legend="{{word}} (index {{up_to levels.ata_index}})"
              unknown_if="ata_status = 'unknown'" unknown="Unknown; give track_count"}}
{{segment_tip}}
