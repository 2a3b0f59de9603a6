<galaxy name="clientServerNode" symbol="router" doc="A router with web clients and web servers (Below, figure 5.16)">
  <param name="address" type="symbol" family="address" doc="The node's name in the network"/>
  <param name="routing" value="shortest" choices="shortest ecmp adaptive" doc="How the router chooses among its outputs"/>
  <param name="down" value="false" type="boolean" doc="Has failed: other nodes go round it, and it loses all that comes to it or from its own hosts"/>
  <param name="convergence" value="0s" type="number" unit="s" range="[0, inf]" doc="How long routers keep to their old routes after a change in the network"/>
  <param name="x" value="none" doc="Where a map draws the node: its longitude"/>
  <param name="y" value="none" doc="Its latitude"/>

  <param name="peers" value="[]" type="symbols" family="address" doc="The nodes that send to this one; the next lists go by these"/>
  <param name="clients" value="0" doc="How many clients here download pages from each peer"/>
  <param name="bulk" value="0" doc="How many endless transfers come from each peer"/>
  <param name="targets" value="0" unit="bit/s" doc="What each peer is meant to deliver here"/>

  <param name="application" value="http11" choices="http11 http10 ftp" doc="How a page's objects are fetched"/>
  <param name="parallel" value="4" type="integer" doc="How many connections an http10 client has at once"/>
  <param name="off_time" value="exponential(40s)" unit="s" doc="Reading time between pages"/>
  <param name="first_off_time" value="none" unit="s" doc="Time before a client's first page; by default the residual life of off_time"/>
  <param name="objects" value="geometric(6)" doc="Objects in a page"/>
  <param name="object_size" value="clamp(tpt(10kB, 1.5, 20), 10B, 100MB)" unit="B" doc="The size of one object"/>
  <param name="request_size" value="360B" unit="B" doc="The size of one request"/>
  <param name="client_rate" value="10Mbit/s" unit="bit/s" doc="What each client can receive"/>
  <param name="client_upload_rate" value="none" unit="bit/s" doc="What each client can send; by default client_rate"/>
  <param name="client_buffer" value="inf" unit="B" doc="What may wait to go down a client's line"/>
  <param name="ecn_share" value="0" doc="The share of clients and endless transfers that use ECN"/>
  <param name="patience" value="inf" unit="s" doc="How long a user waits for a page before resetting its connections"/>
  <param name="job_class" value="none" type="symbol" family="job_class" doc="The class of its clients' packets both ways, and of their requests in a back end"/>
  <param name="shift_times" value="none" unit="s" doc="When each shift starts, from 0s"/>
  <param name="shift_load" value="none" doc="What multiplies `clients` in each shift"/>
  <param name="shift_period" value="none" unit="s" doc="The time after which the shifts repeat"/>

  <param name="udp_peers" value="[]" type="symbols" family="address" doc="The nodes that this one sends UDP to"/>
  <param name="udp_rates" value="0" unit="bit/s" doc="What it sends to each of them"/>
  <param name="udp_pattern" value="supfrp" choices="constant poisson supfrp" doc="The gaps between UDP packets"/>
  <param name="udp_size" value="1500B" type="number" unit="B" range="[28, 65535]" doc="The size of a UDP packet"/>
  <param name="udp_hurst" value="0.75" type="number" range="(0.5, 1)" doc="The Hurst parameter under supfrp"/>
  <param name="udp_class" value="none" type="symbol" family="job_class" doc="The class of its UDP packets"/>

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

  <params from="HttpClients" group="tcp"/>
  <param name="tcp_for" value="none" type="symbols" family="address" doc="Client nodes that get the first items of a list in tcp; its last item is for the rest"/>

  <param name="lan_rate" value="1Gbit/s" unit="bit/s" range="(0, inf]" doc="The rate of each internal link"/>
  <param name="lan_delay" value="0.1ms" unit="s" range="[0, inf)" doc="The delay of each internal link"/>
  <param name="buffer" value="2500" doc="Waiting places at each internal link, in packets"/>

  <input name="in" doc="Packets from other nodes"/>
  <input name="reply" doc="Requests that the back end has served"/>
  <input name="failed" doc="Requests that it has refused, whose pages then fail"/>
  <input name="fetch" doc="Jobs that each load a page"/>
  <output name="out" bus="true" optional="true" doc="Packets for other nodes, a slot for each link"/>
  <output name="local" optional="true" doc="The packets of one-way transfers that are addressed to this node, for a TransferHost"/>
  <output name="request" optional="true" doc="A job for each request, for the back end"/>
  <output name="done" optional="true" doc="Jobs whose page is complete"/>
  <output name="dropped" optional="true" doc="Jobs whose page failed or was abandoned"/>

  <star name="router" class="Router" address="address" routing="routing" down="down" convergence="convergence"/>
  <connect from="in" to="router"/>
  <connect from="router.out[*]" to="out[*]"/>
  <if test="local_wired">
    <star name="sorter" class="Demultiplexer"/>
    <connect from="router.clients" to="sorter"/>
    <connect from="router.servers" to="sorter"/>
    <connect from="sorter.transfers" to="local"/>
    <connect from="sorter.servers" to="web"/>
  </if>

  <star name="browsers" class="HttpClients" address="address" peers="peers" clients="clients" bulk="bulk" targets="targets"
        application="application" parallel="parallel" off_time="off_time" first_off_time="first_off_time"
        objects="objects" object_size="object_size" request_size="request_size" client_rate="client_rate"
        client_upload_rate="client_upload_rate" client_buffer="client_buffer" ecn_share="ecn_share"
        patience="patience" job_class="job_class" shift_times="shift_times" shift_load="shift_load"
        shift_period="shift_period">
    <pass group="tcp"/>
  </star>
  <if test="fetch_wired or done_wired or dropped_wired">
    <connect from="fetch" to="browsers.fetch"/>
    <connect from="browsers.done" to="done"/>
    <connect from="browsers.dropped" to="dropped"/>
  </if>
  <if test="lan_rate &lt; inf or lan_delay > 0s">
    <star name="to_clients" class="routerPort" rate="lan_rate" delay="lan_delay" buffer="buffer"/>
    <star name="from_clients" class="routerPort" rate="lan_rate" delay="lan_delay" buffer="buffer"/>
    <if test="local_wired"><connect from="sorter.clients" to="to_clients"/></if>
    <if test="not local_wired"><connect from="router.clients" to="to_clients"/></if>
    <connect from="to_clients" to="browsers"/>
    <connect from="browsers" to="from_clients"/>
    <connect from="from_clients" to="router"/>
  </if>
  <if test="lan_rate == inf and lan_delay == 0s">
    <if test="local_wired"><connect from="sorter.clients" to="browsers"/></if>
    <if test="not local_wired"><connect from="router.clients" to="browsers"/></if>
    <connect from="browsers" to="router"/>
  </if>

  <!-- A model's own webservers.xml goes first, and need not have cores and workers. -->
  <if test="cores == 1 and workers == inf">
    <star name="web" class="webservers" address="address" lan_rate="lan_rate" lan_delay="lan_delay" buffer="buffer"
          servers="servers" server_rate="server_rate" service="service" max_connections="max_connections"
          backlog="backlog" balance="balance" tcp_for="tcp_for"
          tcp_trace="{tcp_trace}" tcp_trace_peer="tcp_trace_peer" tcp_trace_connection="tcp_trace_connection">
      <pass group="tcp"/>
    </star>
  </if>
  <if test="cores != 1 or workers &lt; inf">
    <star name="web" class="webservers" address="address" lan_rate="lan_rate" lan_delay="lan_delay" buffer="buffer"
          servers="servers" server_rate="server_rate" service="service" max_connections="max_connections"
          backlog="backlog" balance="balance" tcp_for="tcp_for" cores="cores" workers="workers"
          tcp_trace="{tcp_trace}" tcp_trace_peer="tcp_trace_peer" tcp_trace_connection="tcp_trace_connection">
      <pass group="tcp"/>
    </star>
  </if>
  <if test="not local_wired"><connect from="router.servers" to="web"/></if>
  <connect from="web" to="router"/>
  <if test="request_wired"><connect from="web.request" to="request"/></if>
  <if test="reply_wired"><connect from="reply" to="web.reply"/></if>
  <if test="failed_wired"><connect from="failed" to="web.failed"/></if>

  <if test="length(udp_peers) > 0">
    <star name="udp" class="UdpSource" source="address" destination="udp_peers" rate="udp_rates" pattern="udp_pattern"
          size="udp_size" hurst="udp_hurst" job_class="udp_class"/>
    <connect from="udp" to="router"/>
  </if>

  <metric name="pages" from="browsers.pages" detail="true"/>
  <metric name="page_time" from="browsers.page_time" detail="true"/>
  <metric name="page_time_p95" from="browsers.page_time_p95" detail="true"/>
  <metric name="failed_pages" from="browsers.failed_pages" detail="true"/>
  <if test="mean(patience) &lt; inf"><metric name="abandoned_pages" from="browsers.abandoned_pages" detail="true"/></if>
  <if test="shift_load != none"><metric name="active_clients" from="browsers.active_clients" detail="true"/></if>
  <if test="fetch_wired"><metric name="fetching" from="browsers.fetching" detail="true"/></if>
  <metric name="server_connections" from="web.connections" detail="true"/>
  <metric name="refused" from="web.refused" detail="true"/>
  <metric name="request_wait" from="web.request_wait" detail="true"/>
  <if test="cores != 1 or workers &lt; inf or request_wired">
    <metric name="utilization" from="web.utilization" detail="true"/>
    <metric name="queue_length" from="web.queue_length" detail="true"/>
    <metric name="in_system" from="web.in_system" detail="true"/>
    <metric name="request_time" from="web.request_time" detail="true"/>
  </if>
  <if test="workers &lt; inf"><metric name="worker_utilization" from="web.worker_utilization" detail="true"/></if>
</galaxy>
