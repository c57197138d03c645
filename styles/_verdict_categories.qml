<categories>
  {{verdict_classes}}
  <category value="" symbol="0" label="Not assessed" render="true"/>
</categories>
