<universe name="home" stop="20s" warmup="5s"
          doc="A voice call shares a home line with a backup, a download and someone who browses">
  <param name="queue" value="droptail" type="word" family="queue" doc="The discipline at both ends of the line"/>
  <param name="scheduler" value="fifo" type="word" family="packet_scheduler" doc="Whether the call has a queue of its own"/>
  <param name="transfers" value="2" type="integer" range="[0, inf)" doc="Endless transfers in each direction"/>
  <params from="clientServerNode" group="tcp">
    <default name="tcp" value="cubic"/>
    <default name="sack" value="true"/>
    <default name="delayed_ack" value="true"/>
    <default name="byte_counting" value="true"/>
    <default name="prr" value="true"/>
    <default name="initial_window" value="10"/>
    <default name="window" value="6MiB"/>
    <default name="jitter" value="0.5ms"/>
  </params>

  <star name="home" class="clientServerNode" address="home" peers="[internet]" bulk="transfers" clients="1"
        off_time="exponential(2s)" objects="1" object_size="100kB" client_rate="100Mbit/s">
    <pass group="tcp"/>
  </star>
  <star name="internet" class="clientServerNode" address="internet" peers="[home]" bulk="transfers" client_rate="100Mbit/s">
    <pass group="tcp"/>
  </star>

  <!-- Each buffer holds 256 packets: 0.6 s of full ones on the way up, and 0.15 s on the way down. -->
  <star name="up" class="routerPort" rate="5Mbit/s" delay="15ms" buffer="256" queue="queue" scheduler="scheduler"/>
  <star name="down" class="routerPort" rate="20Mbit/s" delay="15ms" buffer="256" queue="queue" scheduler="scheduler"/>
  <connect from="home.out[0]" to="up"/>
  <connect from="internet.out[0]" to="down"/>
  <connect from="down" to="home"/>

  <!-- What the home says in the call: G.711, 160 bytes and their headers every 20 ms. -->
  <star name="speaker" class="UdpSource" rate="80kbit/s" size="200B" job_class="voice"/>
  <star name="far_end" class="Switch" key="job_class"/>
  <star name="listener" class="UdpSink"/>
  <connect from="speaker" to="up"/>
  <connect from="up" to="far_end"/>
  <connect from="far_end.out[voice]" to="listener"/>
  <connect from="far_end.out[0]" to="internet"/>

  <metric name="voice_delay" from="listener.delay" doc="One way, with the 15 ms of the line"/>
  <metric name="voice_delay_p99" from="listener.delay_p99"/>
  <metric name="voice_jitter" from="listener.jitter"/>
  <metric name="voice_loss" from="listener.loss"/>
  <metric name="page_time" from="home.page_time" doc="Of a page of 100 kB"/>
</universe>
