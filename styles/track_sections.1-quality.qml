{{set name="Roughness" field="quality_level"
      description="The standard deviation of the longitudinal level in the latest run."}}
{{track_section_levels unknown="Not measured"
                       legend="{{word}} roughness ({{up_to track_quality.quality_levels_mm}} mm)"}}
{{track_section_tip}}
