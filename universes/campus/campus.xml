<!-- A university's web site. Its users stand in users.csv, a row for each kind: add a row, and there is one more.

     A balancer gives each connection to the server that has the fewest. Every request then looks in a cache, and
     visits the database if it misses. It keeps its worker meanwhile, so a slow database holds up the hits too. -->
<universe name="campus" stop="600s" warmup="20s"
          doc="A campus web site: users from a spreadsheet, a balanced pool of servers, a cache and a database">
  <config src="users.csv"/>

  <param name="servers" value="10" doc="Web servers, with two cores each"/>
  <param name="crowd" value="1" doc="What multiplies the users in the second minute, when exam results come out"/>
  <param name="shed_at" value="inf" doc="With so many queries at the database, further ones are refused"/>

  <star name="users" class="campusNetwork" crowd="crowd"/>
  <star name="web" class="HttpServers" address="site" servers="servers" cores="2" workers="8"
        service="exponential(120ms)" balance="least_connections"/>
  <star name="cache" class="Cache" key="draw(zipf(1000, 0.9))" capacity="200"/>
  <star name="admit" class="If" test="shed_at > db.in_system"/>
  <star name="db" class="station" service="uniform(10ms, 40ms)"/>

  <connect from="users" to="web"/>          <connect from="web" to="users"/>
  <connect from="web.request" to="cache"/>  <connect from="cache.hit" to="web.reply"/>
  <connect from="cache.miss" to="admit"/>   <connect from="admit.else" to="web.failed"/>
  <connect from="admit" to="db"/>           <connect from="db" to="web.reply"/>

  <metric name="p95" value="percentile(users.kind[*].page_time, 95%)" doc="The time within which 95% of pages come"/>
  <metric name="refused" value="users.failed_pages / users.tried" unit="%" doc="Pages that were shed"/>
  <metric name="abandoned" value="users.abandoned_pages / users.tried" unit="%" doc="Pages whose user gave up"/>

  <galaxy name="campusNetwork" symbol="source" doc="Each kind of user in the spreadsheet, with its way to the site and back">
    <param name="crowd" doc="What multiplies the users in the second minute"/>
    <input name="in" doc="Packets from the servers"/>
    <output name="out" doc="Packets for the servers"/>

    <star name="router" class="Router" address="site"/>
    <connect from="in" to="router"/>
    <connect from="router.servers" to="out"/>

    <for var="i" from="0" to="length(cfg.kind) - 1">
      <star name="kind[{cfg.kind[i]}]" class="HttpClients" address="cfg.kind[i]" peers="[site]"
            clients="cfg.users[i]" off_time="exponential(cfg.reading[i])" patience="cfg.patience[i]"
            client_rate="cfg.line[i]" objects="geometric(3)" object_size="exponential(2kB)"
            shift_times="[0s, 60s, 120s]" shift_load="[1, crowd, 1]"/>
      <star name="down[{cfg.kind[i]}]" class="Delay" time="cfg.delay[i]"/>
      <star name="up[{cfg.kind[i]}]" class="Delay" time="cfg.delay[i]"/>
      <connect from="router.out[i]" to="down[{cfg.kind[i]}]"/>
      <connect from="down[{cfg.kind[i]}]" to="kind[{cfg.kind[i]}]"/>
      <connect from="kind[{cfg.kind[i]}]" to="up[{cfg.kind[i]}]"/>
      <connect from="up[{cfg.kind[i]}]" to="router"/>
      <metric name="page_time_{cfg.kind[i]}" from="kind[{cfg.kind[i]}].page_time"/>
    </for>

    <metric name="pages" value="sum(kind[*].pages)" doc="Pages that came"/>
    <metric name="failed_pages" value="sum(kind[*].failed_pages)" detail="true" doc="Pages that were refused"/>
    <metric name="abandoned_pages" value="sum(kind[*].abandoned_pages)" detail="true" doc="Pages that were given up"/>
    <metric name="tried" value="pages + failed_pages + abandoned_pages" detail="true" doc="All three together"/>
  </galaxy>
</universe>
