<universe name="kiln" stop="100000h" warmup="100h" time_unit="h" doc="A Petri net: a kiln is lit when enough pots wait, warms up, fires them one by one, and goes out when none is left">
  <param name="enough" value="3" doc="Pots for which the kiln is lit"/>
  <param name="gap" value="2h" doc="Mean time between pots"/>
  <param name="firing" value="1h" doc="Mean time to fire one"/>
  <param name="warming_up" value="4h"/>
  <star name="pots" class="Source" interval="exponential(gap)"/>
  <star name="shelf" class="Place"/>
  <star name="cold" class="Place" tokens="1"/>
  <star name="light" class="Transition" guard="shelf.tokens >= enough"/>
  <star name="warming" class="Place"/>
  <star name="warm_up" class="Transition" time="warming_up"/>
  <star name="hot" class="Place"/>
  <star name="fire" class="Transition" time="exponential(firing)"/>
  <star name="go_out" class="Transition"/>
  <star name="done" class="Sink"/>
  <connect from="pots" to="shelf"/>
  <connect from="cold" to="light"/>      <connect from="light" to="warming"/>
  <connect from="warming" to="warm_up"/> <connect from="warm_up" to="hot"/>
  <connect from="shelf" to="fire"/>      <connect from="fire" to="done"/>
  <connect from="hot" to="fire"/>        <connect from="fire" to="hot"/>
  <connect from="hot" to="go_out"/>      <connect from="go_out" to="cold"/>
  <connect from="shelf" to="go_out.inhibit"/>
  <param name="late" value="warming_up / gap" doc="Pots that come while it warms up"/>
  <metric name="exact_latency" doc="The M/M/1 queue under an N-policy with a set-up time"
          value="firing / (1 - firing / gap) + gap * (enough * (enough - 1) + 2 * enough * late + late^2) / (2 * (enough + late))"/>
</universe>
