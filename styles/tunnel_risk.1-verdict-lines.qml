{{set name="Verdict" field="verdict" geometry="lines" description="Each tunnel's risk against the criteria."}}
{{verdict_lines}}
{{tunnel_tip}}
