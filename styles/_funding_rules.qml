<rules key="funding">
  <rule key="funded" filter="selected" symbol="funded" label="In the plan"/>
  <rule key="unfunded" filter="least_total AND NOT selected" symbol="unfunded" label="Worth its cost, but not in the plan"/>
</rules>
