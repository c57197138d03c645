Derailments a year: {{tip_small of="derailments_per_year"}}
({{tip_small of="derailments_low"}} to {{tip_small of="derailments_high"}})<br>
Adjacent-track collisions a year: {{tip_small of="adjacent_collisions_per_year"}}
