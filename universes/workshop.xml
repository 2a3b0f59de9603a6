<!-- Jobs pass three M/M/c stations. The least wages that keep the wait within 10 min are 42, for 3, 5 and 4 people. -->
<universe name="workshop" stop="2000h" warmup="50h" time_unit="min" doc="Three stations in a row, each with its own staff">
  <param name="cutters" value="4" doc="People who cut, at a wage of 3"/>
  <param name="welders" value="6" doc="People who weld, at a wage of 5"/>
  <param name="painters" value="5" doc="People who paint, at a wage of 2"/>

  <star name="orders" class="Source" interval="exponential(6min)"/>
  <star name="cut" class="station" servers="cutters" service="exponential(10min)"/>
  <star name="weld" class="station" servers="welders" service="exponential(20min)"/>
  <star name="paint" class="station" servers="painters" service="exponential(15min)"/>
  <star name="done" class="Sink"/>

  <connect from="orders" to="cut"/>
  <connect from="cut" to="weld"/>
  <connect from="weld" to="paint"/>
  <connect from="paint" to="done"/>

  <metric name="total_wait" value="cut.wait + weld.wait + paint.wait" doc="Mean time that a job spends in the queues"/>
</universe>
