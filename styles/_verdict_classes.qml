<category value="intolerable" symbol="3" label="Intolerable" render="true"/>
  <category value="tolerable" symbol="2" label="Tolerable, if as low as reasonably practicable" render="true"/>
  <category value="acceptable" symbol="1" label="Acceptable" render="true"/>
