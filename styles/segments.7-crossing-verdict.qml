{{set name="Crossing verdict" field="crossing_verdict" description="The verdict on the worst crossing at a segment's ends."}}
{{segment_verdicts absent_if="lc_status = 'absent'" absent="No crossing"
                   unknown="Unknown; give crossings that cover it"}}
{{segment_tip}}
