{{set name="Verdict" field="verdict" geometry="points" description="Each tunnel's risk against the criteria."}}
{{verdict_points}}
{{tunnel_tip}}
