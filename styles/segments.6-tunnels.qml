{{set name="Tunnel verdict" field="tunnel_verdict" description="The verdict on the tunnel that a segment lies in."}}
{{verdict_lines}}
{{segment_tip}}
