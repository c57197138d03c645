CASE{{each levels}} WHEN "{{of}}" = {{level}} THEN '{{word}}'{{end}} WHEN "{{of}}" = 0 THEN 'None' ELSE 'Not scored' END
