[% coalesce(format_number("{{of}}", {{places}}), 'unknown') %]
