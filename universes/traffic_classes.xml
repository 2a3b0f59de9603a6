<universe name="traffic_classes" stop="10s" warmup="1s"
          doc="A call, a film and a backup overload one line, and its scheduler decides who suffers">
  <param name="scheduler" value="drr(weights: [voice: 1, film: 2, backup: 1])" type="word" family="packet_scheduler"
         doc="fifo, priority(order: [voice, film]) or drr"/>

  <star name="call" class="UdpSource" job_class="voice" rate="80kbit/s" size="200B"/>
  <star name="stream" class="UdpSource" job_class="film" rate="6Mbit/s" pattern="poisson"/>
  <star name="copy" class="UdpSource" job_class="backup" rate="8Mbit/s" pattern="poisson"/>
  <star name="line" class="routerPort" rate="10Mbit/s" buffer="50" scheduler="scheduler"/>
  <star name="home" class="Sink"/>
  <connect from="call" to="line"/>
  <connect from="stream" to="line"/>
  <connect from="copy" to="line"/>
  <connect from="line" to="home"/>
</universe>
