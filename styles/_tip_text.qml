[% replace(coalesce(to_string("{{of}}"), ''), array('&', '<', '>'), array('&amp;', '&lt;', '&gt;')) %]
