<galaxy name="webservers" doc="A pool of web servers behind one internal link (Below, figure 5.17)">
  <param name="address" type="symbol" family="address" doc="The node's name in the network"/>
  <param name="servers" value="2" type="integer" doc="How many web servers"/>
  <param name="server_rate" value="100Mbit/s" unit="bit/s" doc="What each server can send"/>
  <param name="service" value="0s" unit="s" doc="A core's time for one request"/>
  <param name="cores" value="1" doc="How many requests each server gives service at once"/>
  <param name="workers" value="inf" doc="How many requests each server has under way, at its cores or in the back end"/>
  <param name="max_connections" value="inf" doc="How many connections each server serves at once"/>
  <param name="backlog" value="128" doc="How many more may wait at each server; further SYNs are dropped"/>
  <param name="balance" value="by_client" choices="by_client round_robin random least_connections" doc="How a connection gets its server"/>
  <param name="tcp_trace" value="" type="text" doc="A CSV file for one connection's window, round trips and sequence numbers"/>
  <param name="tcp_trace_peer" value="none" type="symbol" family="address" doc="Trace a connection of this client node"/>
  <param name="tcp_trace_connection" value="1" type="integer" doc="Which connection to trace, in order of arrival"/>

  <params from="HttpServers" group="tcp"/>
  <param name="tcp_for" value="none" type="symbols" family="address" doc="Client nodes that get the first items of a list in tcp; its last item is for the rest"/>

  <param name="lan_rate" value="1Gbit/s" unit="bit/s" range="(0, inf]" doc="The rate of each internal link"/>
  <param name="lan_delay" value="0.1ms" unit="s" range="[0, inf)" doc="The delay of each internal link"/>
  <param name="buffer" value="2500" doc="Waiting places at each internal link, in packets"/>

  <input name="in" doc="Packets from the clients"/>
  <input name="reply" doc="Requests that the back end has served"/>
  <input name="failed" doc="Requests that it has refused, whose pages then fail"/>
  <output name="out" doc="Packets for the clients"/>
  <output name="request" optional="true" doc="A job for each request, for the back end"/>

  <star name="pool" class="HttpServers" address="address"
        servers="servers" server_rate="server_rate" service="service" cores="cores" workers="workers"
        max_connections="max_connections" backlog="backlog" balance="balance" tcp_for="tcp_for"
        tcp_trace="{tcp_trace}" tcp_trace_peer="tcp_trace_peer" tcp_trace_connection="tcp_trace_connection">
    <pass group="tcp"/>
  </star>
  <if test="lan_rate &lt; inf or lan_delay > 0s">
    <star name="inward" class="routerPort" rate="lan_rate" delay="lan_delay" buffer="buffer"/>
    <star name="outward" class="routerPort" rate="lan_rate" delay="lan_delay" buffer="buffer"/>
    <connect from="in" to="inward"/>
    <connect from="inward" to="pool"/>
    <connect from="pool" to="outward"/>
    <connect from="outward" to="out"/>
  </if>
  <if test="lan_rate == inf and lan_delay == 0s">
    <connect from="in" to="pool"/>
    <connect from="pool" to="out"/>
  </if>
  <if test="request_wired"><connect from="pool.request" to="request"/></if>
  <if test="reply_wired"><connect from="reply" to="pool.reply"/></if>
  <if test="failed_wired"><connect from="failed" to="pool.failed"/></if>

  <metric name="requests" from="pool.requests"/>
  <metric name="connections" from="pool.connections"/>
  <metric name="refused" from="pool.refused"/>
  <metric name="request_wait" from="pool.request_wait"/>
  <if test="mean(service) > 0s or request_wired">
    <metric name="utilization" from="pool.utilization"/>
    <metric name="busy" from="pool.busy" detail="true"/>
    <metric name="queue_length" from="pool.queue_length" detail="true"/>
    <metric name="in_system" from="pool.in_system" detail="true"/>
    <metric name="request_time" from="pool.request_time" detail="true"/>
    <metric name="failed_requests" from="pool.failed_requests" detail="true"/>
    <metric name="wasted_requests" from="pool.wasted_requests" detail="true"/>
  </if>
  <if test="workers &lt; inf">
    <metric name="worker_utilization" from="pool.worker_utilization"/>
    <metric name="busy_workers" from="pool.busy_workers" detail="true"/>
  </if>
</galaxy>
