{{set name="Verdict" field="verdict" geometry="lines" description="The risk on each km of track against the criteria."}}
{{verdict_lines}}
{{line_section_tip}}
