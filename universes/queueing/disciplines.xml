<!-- One job in ten is eleven times as long as the rest. Vary `discipline` and `preemptive` to see who pays. -->
<universe name="disciplines" stop="200000s" warmup="2000s" doc="Short and long jobs under each discipline">
  <param name="discipline" choices="fifo lifo priority ps sjf random dps gps sept lept" value="sjf" doc="Who goes next"/>
  <param name="preemptive" value="false" doc="Whether an arrival may displace a job in service"/>
  <star name="short" class="Source" interval="exponential(1s / 0.63)" job_class="short" priority="1"/>
  <star name="long" class="Source" interval="exponential(1s / 0.07)" job_class="long"/>
  <star name="desk" class="station" service="[short: 0.5s, long: 5.5s]"
        discipline="discipline" preemptive="preemptive"/>
  <star name="done" class="Sink"/>
  <connect from="short" to="desk"/>
  <connect from="long" to="desk"/>
  <connect from="desk" to="done"/>
</universe>
