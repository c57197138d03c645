{{set name="ATA level with the scenario" field="ata_level" description="The level of the ATA index with the changes in place."}}
{{line_levels absent="No adjacent track" legend="{{word}}"}}
