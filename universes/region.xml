<!-- A finite capacity region: at most `limit` requests are at the two stations together, and others are turned away.
     The chance of i at the CPU and j at the disk is in proportion to 0.5^i * 0.8^j. -->
<universe name="region" stop="1e5s" warmup="100s" doc="Two stations that share a limit on their jobs">
  <param name="limit" value="4" doc="Requests inside at once"/>

  <resource name="thread" units="limit"/>

  <star name="requests" class="Source" interval="exponential(1s)"/>
  <star name="enter" class="Acquire" needs="[thread: 1]" buffer="0"/>
  <star name="cpu" class="station" service="exponential(0.5s)"/>
  <star name="disk" class="station" service="exponential(0.8s)"/>
  <star name="leave" class="Release" gives="[thread: 1]"/>
  <star name="done" class="Sink"/>

  <connect from="requests" to="enter"/>
  <connect from="enter" to="cpu"/>
  <connect from="cpu" to="disk"/>
  <connect from="disk" to="leave"/>
  <connect from="leave" to="done"/>
</universe>
