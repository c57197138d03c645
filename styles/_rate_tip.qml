<mapTip><![CDATA[<b>{{tip_text of="unit"}}</b>, rank {{tip_text of="rank"}}, with a count of {{tip_text of="count"}}<br>
<b>{{tip_level of="rate_level"}}</b>: {{tip_number of="relative_rate" places="2"}} times the pooled rate
([% coalesce(format_number("rate_low" / "rate" * "relative_rate", 2), 'unknown') %] to
[% coalesce(format_number("rate_high" / "rate" * "relative_rate", 2), 'unknown') %])<br>
Chance of being the worst: {{tip_number of="p_worst" places="2"}}<br>
<i>{{tip_assumed}}</i>]]></mapTip>
