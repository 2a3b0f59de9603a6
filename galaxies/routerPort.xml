<galaxy name="routerPort" doc="An output queue, a transmitter and a wire" symbol="queue" role="link">
  <param name="rate" type="number" unit="bit/s" range="(0, inf]" unless="delivery_trace" doc="Speed of the line"/>
  <param name="delay" value="0s" type="number" unit="s" range="[0, inf)" doc="Propagation time"/>
  <param name="buffer" value="2500" type="integer" range="[0, inf]" doc="Waiting places, in packets"/>
  <param name="buffer_bytes" value="inf" type="number" unit="B" range="[0, inf]" doc="Waiting room in bytes; both limits hold"/>
  <param name="queue" value="droptail" type="word" family="queue"
         doc="Which packets are dropped or marked: droptail, red, codel, pie, fq_codel, step or a plug-in's discipline"/>
  <param name="scheduler" value="fifo" type="word" family="packet_scheduler"
         doc="Which class is sent next: fifo, priority, drr or a plug-in's scheduler"/>
  <param name="class_buffer" value="none" range="[0, inf]"
         doc="Under a scheduler, the classes that differ from `buffer`, as in [voice: 20]"/>
  <param name="class_queue" value="none" type="words" family="queue"
         doc="Under a scheduler, the classes that differ from `queue`, as in [voice: droptail]"/>
  <param name="delivery_trace" value="" type="text" group="trace"
         doc="A Mahimahi file of the milliseconds at which 1500 bytes can leave, in place of `rate`"/>
  <param name="framing" value="none" choices="none ethernet ppp aal5" doc="The link layer, whose overhead takes time on the line"/>
  <param name="error_rate" value="0" type="number" range="[0, 1]"
         doc="Chance that a packet is corrupted, and so lost, after taking its time on the line"/>
  <param name="cost" value="none" type="number" range="[0, inf)" doc="What routers minimise; the delay in seconds if left out"/>
  <param name="down" value="false" type="boolean" doc="Has failed: routers go round it, and it loses whatever comes all the same"/>
  <param name="pcap" value="" type="text" doc="A file to capture the packets' headers to"/>
  <param name="wait_percentiles" value="false" type="boolean"
         doc="Also measures wait_p50, wait_p95 and wait_p99; a run that names one turns this on"/>
  <param name="probe" value="false" type="boolean" doc="Also measures the burstiness of its arrivals: interval_cv and hurst"/>
  <input name="in" doc="Packets to send"/>
  <output name="out" doc="Packets at the far end"/>
  <output name="dropped" optional="true" doc="Packets that are lost"/>

  <if test="queue == 'droptail' and buffer_bytes == inf and framing == 'none' and error_rate == 0 and pcap == '' and not down
            and scheduler == 'fifo' and class_buffer == none and class_queue == none and delivery_trace == '' and not has_changes">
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
  <if test="not (queue == 'droptail' and buffer_bytes == inf and framing == 'none' and error_rate == 0 and pcap == '' and not down
                 and scheduler == 'fifo' and class_buffer == none and class_queue == none and delivery_trace == '' and not has_changes)">
    <star name="queue" class="PacketQueue" rate="rate" buffer="buffer" buffer_bytes="buffer_bytes" queue="queue" down="down"
          scheduler="scheduler" class_buffer="class_buffer" class_queue="class_queue" wait_percentiles="wait_percentiles">
      <pass group="trace"/>
    </star>
    <star name="line" class="Transmitter" rate="rate" framing="framing" error_rate="error_rate" pcap="{pcap}"
          by_class="scheduler != 'fifo'">
      <pass group="trace"/>
    </star>
    <connect from="line.dropped" to="dropped"/>
    <connect from="line.corrupted" to="queue.corrupted"/>
    <metric name="throughput" from="line.throughput"/>
    <metric name="utilization" from="line.utilization"/>
    <metric name="packets" from="line.packets"/>
    <metric name="loss" from="queue.port_loss" doc="Share of the arriving packets that are lost"/>
    <metric name="wait" from="queue.wait"/>
    <metric name="queue_length" from="queue.queue_length"/>
    <metric name="marked" from="queue.marked" detail="true"/>
    <if test="delivery_trace != ''">
      <metric name="capacity" from="line.capacity" unit="bit/s" doc="What the trace's slots could carry"/>
      <metric name="capacity_used" from="line.capacity_used" unit="%"
              doc="Share of the slots' bytes that carry something"/>
    </if>
  </if>
  <if test="wait_percentiles">
    <metric name="wait_p50" from="queue.wait_p50" detail="true"/>
    <metric name="wait_p95" from="queue.wait_p95" detail="true"/>
    <metric name="wait_p99" from="queue.wait_p99" detail="true"/>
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
