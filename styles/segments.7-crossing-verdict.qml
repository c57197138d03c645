{{set name="Crossing verdict" field="crossing_verdict" description="The verdict on the worst crossing at a segment's ends."}}
{{verdict_lines}}
{{segment_tip}}
