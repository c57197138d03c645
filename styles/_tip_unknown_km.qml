[% if("ata_unknown_km" > 0, '<br>Adjacent tracks are <b>unknown</b> on ' || format_number("ata_unknown_km", 2)
|| ' km. Give {{ata_remedy}}.', '') %][% if("lc_unknown_km" > 0, '<br>Crossings are <b>unknown</b> on '
|| format_number("lc_unknown_km", 2) || ' km. Give {{lc_remedy}}.', '') %]
