{{set name="Field names" description="Field names in words."}}
