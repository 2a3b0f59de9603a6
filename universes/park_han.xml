<!-- Park and Han size a buffer, or a line, for a goal on the loss. For a loss of 1e-6 the least buffers are 107
     (Poisson, fixed service), 124 (bursty, fixed), 210 (Poisson, exponential) and 227 (bursty, exponential).
     They print 83, 98, 170 and 180, which give about 1e-5.
     With buffer=203 the loss is 9.4e-10. Simulation reaches that by splitting: see doc/rare-events.md. -->
<universe name="park_han" stop="1000000s" warmup="10000s" doc="Park and Han's MMPP/G/1/K queue, to be sized by formula or by splitting">
  <param name="buffer" value="50" doc="Waiting places; their K is one more"/>
  <param name="service_time" value="3s" doc="The mean"/>
  <param name="fixed" value="true" doc="Whether the service time is fixed, or else exponential"/>
  <param name="bursty" value="true" doc="Whether arrivals are an MMPP, or else Poisson at the same mean rate"/>
  <param name="high_rate" value="0.4/s" doc="The rate in the busier state"/>
  <param name="mean_rate" value="(5 * 0.3/s + high_rate) / 6" doc="The other state lasts five times as long"/>

  <star name="arrivals" class="MmppSource" rates="bursty ? [0.3/s, high_rate] : [mean_rate, mean_rate]"
        transitions="[[0, 0.01], [0.05, 0]]"/>
  <star name="line" class="station" service="fixed ? service_time : exponential(service_time)" buffer="buffer"/>
  <star name="done" class="Sink"/>
  <connect from="arrivals" to="line"/>
  <connect from="line" to="done"/>
</universe>
