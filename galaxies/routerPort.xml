<galaxy name="routerPort" doc="An output queue, a transmitter and a wire" symbol="queue" role="link">
  <param name="rate" type="number" unit="bit/s" range="(0, inf]" doc="Speed of the line"/>
  <param name="delay" value="0s" type="number" unit="s" range="[0, inf)" doc="Propagation time"/>
  <param name="buffer" value="2500" type="integer" range="[0, inf]" doc="Waiting places, in packets"/>
  <param name="buffer_bytes" value="inf" type="number" unit="B" range="[0, inf]" doc="Waiting room in bytes; both limits hold"/>
  <param name="queue" value="droptail" type="word" family="queue"
         doc="Which packets are dropped or marked: droptail, red, codel or a plug-in's discipline"/>
  <param name="framing" value="none" choices="none ethernet ppp aal5" doc="The link layer, whose overhead takes time on the line"/>
  <param name="error_rate" value="0" type="number" range="[0, 1]"
         doc="Chance that a packet is corrupted, and so lost, after taking its time on the line"/>
  <param name="cost" value="none" type="number" range="[0, inf)" doc="What routers minimise; the delay in seconds if left out"/>
  <param name="down" value="false" type="boolean" doc="Has failed: routers go round it, and it loses whatever comes all the same"/>
  <param name="pcap" value="" type="text" doc="A file to capture the packets' headers to"/>
  <param name="probe" value="false" type="boolean" doc="Also measures the burstiness of its arrivals: interval_cv and hurst"/>
  <input name="in" doc="Packets to send"/>
  <output name="out" doc="Packets at the far end"/>
  <output name="dropped" optional="true" doc="Packets that are lost"/>

  <if test="not has_changes and queue == 'droptail' and buffer_bytes == inf and framing == 'none' and error_rate == 0 and pcap == '' and not down">
    <star name="queue" class="Queue" capacity="buffer"/>
    <star name="line" class="Server" rate="rate"/>
    <metric name="throughput" from="line.bit_rate" doc="Bits sent per second"/>
    <metric name="utilization" from="line.utilization"/>
    <metric name="packets" from="line.done" doc="Packets sent"/>
    <metric name="loss" from="queue.loss"/>
    <metric name="wait" from="queue.wait"/>
    <metric name="queue_length" from="queue.queue_length"/>
    <metric name="marked" value="0 * queue.loss" unit="%" detail="true" doc="Share of the arriving packets that are marked"/>
  </if>
  <if test="has_changes or not (queue == 'droptail' and buffer_bytes == inf and framing == 'none' and error_rate == 0 and pcap == '' and not down)">
    <star name="queue" class="PacketQueue" rate="rate" buffer="buffer" buffer_bytes="buffer_bytes" queue="queue" down="down"/>
    <star name="line" class="Transmitter" rate="rate" framing="framing" error_rate="error_rate" pcap="{pcap}"/>
    <connect from="line.dropped" to="dropped"/>
    <connect from="line.corrupted" to="queue.corrupted"/>
    <metric name="throughput" from="line.throughput"/>
    <metric name="utilization" from="line.utilization"/>
    <metric name="packets" from="line.packets"/>
    <metric name="loss" from="queue.port_loss" doc="Share of the arriving packets that are lost"/>
    <metric name="wait" from="queue.wait"/>
    <metric name="queue_length" from="queue.queue_length"/>
    <metric name="marked" from="queue.marked" detail="true"/>
  </if>
  <star name="wire" class="Delay" time="delay"/>

  <if test="probe">
    <star name="arrivals" class="Probe" window="2.5ms" least_scale="1s"/>
    <connect from="in" to="arrivals"/>
    <connect from="arrivals" to="queue"/>
    <metric name="interval_cv" from="arrivals.interval_cv" doc="Of the times between arrivals; only with probe"/>
    <metric name="hurst" from="arrivals.hurst" doc="Of the arriving bytes per 2.5 ms, from about 1 s up; only with probe"/>
    <metric name="hurst_fit" from="arrivals.hurst_fit"/>
    <metric name="hurst_first_octave" from="arrivals.hurst_first_octave"/>
    <metric name="hurst_last_octave" from="arrivals.hurst_last_octave"/>
    <metric name="window" from="arrivals.window"/>
    <metric name="log_scale" from="arrivals.log_scale"/>
  </if>
  <if test="not probe">
    <connect from="in" to="queue"/>
  </if>
  <connect from="queue" to="line"/>
  <connect from="queue.dropped" to="dropped"/>
  <connect from="line.idle" to="queue.demand"/>
  <connect from="line" to="wire"/>
  <connect from="wire" to="out"/>
</galaxy>
