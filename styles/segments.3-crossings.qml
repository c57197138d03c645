{{set name="Level crossings" field="lc_level" description="The level of the worse crossing at a segment's ends."}}
{{line_levels absent="No crossing" legend="{{word}} ({{under levels.accidents_per_year}} accidents a year)"
              unknown_if="lc_status = 'unknown'" unknown="Unknown; give crossings that cover it"}}
{{segment_tip}}
