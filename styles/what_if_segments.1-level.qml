{{set name="ATA level with the scenario" field="ata_level" description="The level of the ATA index with the changes in place."}}
{{line_levels absent="No adjacent track" legend="{{word}}" along="from_m"
              unknown_if="ata_status = 'unknown'" unknown="Unknown; give track_count"}}
<mapTip><![CDATA[<b>Track {{tip_text of="track_id"}}</b>, with {{tip_text of="changes"}}<br>
Adjacent tracks: [% CASE WHEN "ata_status" = 'unknown' THEN '<b>unknown</b>. Give {{ata_remedy}}.'
ELSE 'index ' || "ata_index_before" || ' before, <b>' || "ata_index" || '</b> after' END %]]]></mapTip>
