<universe name="incast" stop="0.5s" warmup="20ms"
          doc="Workers answer a query at once through one switch, while a backup and a call share the line">
  <param name="workers" value="8" type="integer" doc="How many answer each query"/>
  <param name="tcp" value="dctcp" type="word" family="tcp" doc="Every host's congestion control"/>
  <param name="queue" value="step(threshold: 10)" type="word" family="queue" doc="At the port towards the client"/>

  <!-- The hosts send straight into the switch's port, and hear back through a router. -->
  <for var="i" from="0" to="workers - 1">
    <star name="worker[{i}]" class="TransferHost" address="i" destination="client" tcp="tcp" rto_min="10ms"/>
    <connect from="worker[i]" to="down"/>
    <connect from="switch.out[i]" to="worker[i]"/>
  </for>
  <star name="down" class="routerPort" rate="100Mbit/s" delay="100us" buffer="60" queue="queue"/>
  <star name="sorter" class="Demultiplexer"/>
  <star name="client" class="TransferHost" address="client" tcp="tcp" rto_min="10ms"/>
  <star name="up" class="routerPort" rate="100Mbit/s" delay="100us"/>
  <star name="switch" class="Router" address="switch"/>
  <connect from="down" to="sorter"/>
  <connect from="sorter.transfers" to="client"/>
  <connect from="client" to="up"/>
  <connect from="up" to="switch"/>

  <star name="queries" class="Transfers" pattern="incast" receivers="[client]" size="8kB" load="30%"/>

  <!-- A job with no size starts a transfer without end. -->
  <star name="backup" class="Source" interval="1ms" limit="1"/>
  <connect from="backup" to="worker[0].send"/>

  <!-- A step marker drops what it cannot mark, so the call fares badly. -->
  <star name="call" class="UdpSource" rate="800kbit/s" size="200B"/>
  <star name="listener" class="UdpSink"/>
  <connect from="call" to="down"/>
  <connect from="sorter.clients" to="listener"/>
</universe>
