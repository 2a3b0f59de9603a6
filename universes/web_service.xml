<!-- Readers browse a site whose requests visit a database. Orders come from a program that gives each page 1 s and
     tries again. The database is the bottleneck: while it is slow the requests hold their workers, and others wait. -->
<universe name="web_service" stop="600s" warmup="20s" doc="Web servers with a database, and jobs that load pages over TCP">
  <param name="readers" value="200" doc="Standing clients"/>
  <param name="workers" value="8" doc="Requests that each server has under way"/>

  <star name="office" class="clientServerNode" address="office" peers="[site]" clients="readers"
        off_time="exponential(10s)" objects="geometric(3)" object_size="exponential(5kB)" patience="3s"/>
  <star name="site" class="clientServerNode" address="site" servers="2" cores="2" workers="workers"
        service="exponential(20ms)"/>
  <star name="up" class="routerPort" rate="100Mbit/s" delay="10ms"/>
  <star name="down" class="routerPort" rate="100Mbit/s" delay="10ms"/>
  <connect from="office.out[0]" to="up"/>
  <connect from="up" to="site"/>
  <connect from="site.out[0]" to="down"/>
  <connect from="down" to="office"/>

  <star name="db" class="station" service="exponential(12ms)"/>
  <connect from="site.request" to="db"/>
  <connect from="db" to="site.reply"/>

  <star name="orders" class="Source" interval="exponential(500ms)" size="2kB"/>
  <star name="call" class="Call" timeout="1s" retries="2"/>
  <star name="placed" class="Sink"/>
  <connect from="orders" to="call"/>
  <connect from="call.request" to="office.fetch"/>
  <connect from="office.done" to="call.reply"/>
  <connect from="office.dropped" to="call.failed"/>
  <connect from="call" to="placed"/>

  <metric name="page_time" from="office.page_time"/>
  <metric name="core_utilization" value="site.utilization" unit="%"/>
  <metric name="worker_utilization" value="site.worker_utilization" unit="%"/>
</universe>
