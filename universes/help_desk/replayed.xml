<!-- Each call of the log comes when it came and talks as long as it did, so the model can be held against the waits
     that were logged. The log is made up: three days, with four agents. -->
<universe name="replayed" stop="3d" time_unit="min" doc="A help desk that answers the very calls of a log">
  <param name="agents" value="4"/>
  <field name="talk" unit="s"/>

  <star name="calls" class="TraceSource" file="calls.csv" class_column="topic" columns="[talk: 'ended - answered']"
        period="3d"/>
  <star name="desk" class="station" servers="agents" service="job.talk" target="20s"/>
  <star name="done" class="Sink"/>

  <connect from="calls" to="desk"/>
  <connect from="desk" to="done"/>
</universe>
