<!-- Days like those of the log: as many calls in each hour on average, and talks drawn from the logged ones. -->
<universe name="forecast" stop="200d" time_unit="min" doc="A help desk whose days are counted from a log">
  <param name="agents" value="4"/>

  <star name="calls" class="ProfileSource" file="calls.csv" bin="1h" period="1d" other_columns="ignore"/>
  <star name="desk" class="station" servers="agents" service="empirical('calls.csv', 'ended - answered')" target="20s"/>
  <star name="done" class="Sink"/>

  <connect from="calls" to="desk"/>
  <connect from="desk" to="done"/>
</universe>
