[% if(coalesce("assumed", '') = '', 'No input assumed', 'Assumed: ') %]{{tip_text of="assumed"}}
