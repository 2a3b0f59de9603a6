<universe name="stop_and_wait" stop="2000s" doc="Stop-and-wait with an alternating bit, on a line that loses frames both ways">
  <param name="frame" value="10ms" doc="How long one takes to send; an acknowledgement takes no time"/>
  <param name="propagation" value="5ms"/>
  <param name="loss" value="0.1" range="[0, 1)" doc="In each direction"/>
  <param name="timeout" value="25ms" doc="From the start of a frame; longer than the round trip"/>

  <machine name="sender" start="idle" doc="Sends its oldest packet until that is acknowledged">
    <param name="timeout" unit="s"/>
    <input name="in"/> <input name="ack"/>
    <output name="frame"/> <output name="done" doc="A packet, once it is acknowledged"/>
    <var name="bit" value="0"/>
    <state name="idle">
      <on input="in" job="hold" goto="waiting"/>
      <on after="0s" if="held > 0" goto="waiting"/>
    </state>
    <state name="waiting" job="copy" set="[job.value: bit]" send="frame">
      <on input="in" job="hold"/>
      <on input="ack" if="job.value == bit" job="take" set="[bit: 1 - bit]" send="done" goto="idle"/>
      <on after="timeout" goto="waiting"/>
    </state>
  </machine>

  <machine name="receiver" doc="Acknowledges every frame, and passes on those that are new">
    <input name="in"/>
    <output name="out"/> <output name="ack"/>
    <var name="expected" value="0"/>
    <state name="listening">
      <on input="in" if="job.value == expected" set="[expected: 1 - expected]" send="[out, ack]"/>
      <on input="in" send="ack"/>
    </state>
  </machine>

  <galaxy name="line" symbol="delay">
    <param name="time" unit="s"/> <param name="loss"/>
    <input name="in"/> <output name="out"/>
    <star name="noise" class="Branch" weights="[1 - loss, loss]"/>
    <star name="travel" class="Delay" time="time"/>
    <star name="lost" class="Sink"/>
    <connect from="in" to="noise"/>
    <connect from="noise.out[0]" to="travel"/> <connect from="noise.out[1]" to="lost"/>
    <connect from="travel" to="out"/>
  </galaxy>

  <star name="packets" class="Population" users="2" think="0s" doc="There is always another"/>
  <star name="near" class="sender" timeout="timeout"/>
  <star name="forth" class="line" time="frame + propagation" loss="loss"/>
  <star name="far" class="receiver"/>
  <star name="back" class="line" time="propagation" loss="loss"/>
  <star name="delivered" class="Sink"/>
  <connect from="packets" to="near"/> <connect from="near.done" to="packets"/>
  <connect from="near.frame" to="forth"/> <connect from="forth" to="far"/>
  <connect from="far.ack" to="back"/> <connect from="back" to="near.ack"/>
  <connect from="far" to="delivered"/>
  <metric name="efficiency" value="delivered.throughput * frame" unit="%"/>
  <metric name="theory" value="frame / (frame + 2 * propagation + timeout * ((1 - loss)^-2 - 1))" unit="%"/>
</universe>
