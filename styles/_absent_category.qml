<category value="0" symbol="0" label="{{absent}}" render="true"/>
