<!-- Each job goes to both replicas, and the first to finish cancels the other's copy. With exponential times the two
     act as one server of twice the rate, so the latency is 1 / (2/s - 1.5/s) = 2 s. -->
<universe name="redundancy" stop="100000s" warmup="1000s" doc="Two copies of each job, of which the loser is cancelled">
  <star name="arrivals" class="Source" interval="exponential(1s / 1.5)"/>
  <star name="east" class="station" service="exponential(1s)"/>
  <star name="west" class="station" service="exponential(1s)"/>
  <star name="done" class="Sink"/>
  <connect from="arrivals" to="east"/>
  <connect from="arrivals" to="west"/>
  <connect from="east" to="west.cancel"/>
  <connect from="west" to="east.cancel"/>
  <connect from="east" to="done"/>
  <connect from="west" to="done"/>
</universe>
