<universe name="congestion" stop="120s" warmup="30s" doc="A download and a call share a line with a deep buffer">
  <param name="tcp" value="cubic" type="word" family="tcp" doc="The server's congestion control"/>
  <param name="queue" value="droptail" type="word" family="queue" doc="Which packets the port drops or marks"/>
  <param name="buffer" value="200" doc="Waiting places before the line, in packets"/>

  <star name="server" class="HttpServers" address="server" server_rate="inf" tcp="tcp" sack="true" rack="true" hystart="true"/>
  <star name="call" class="UdpSource" source="friend" destination="phone" rate="64kbit/s" size="200B"/>
  <star name="down" class="routerPort" rate="12Mbit/s" delay="25ms" buffer="buffer" queue="queue"/>
  <star name="home" class="Router" address="home"/>
  <star name="client" class="HttpClients" address="home" peers="[server]" bulk="1" client_rate="inf" window="1MB" sack="true"
        ecn_share="1"/>
  <star name="phone" class="Router" address="phone"/>
  <star name="ear" class="UdpSink"/>
  <star name="up" class="Delay" time="24ms"/>
  <connect from="server" to="down"/>
  <connect from="call" to="down"/>
  <connect from="down" to="home"/>
  <connect from="home.clients" to="client"/>
  <connect from="home.out[0]" to="phone"/>
  <connect from="phone.clients" to="ear"/>
  <connect from="client" to="up"/>
  <connect from="up" to="server"/>
</universe>
