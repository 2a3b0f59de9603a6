<!-- Requests pass a cache, a circuit breaker and a hedge on their way to a farm, which grows with the load. When the
     load jumps, the farm overflows, and the breaker sheds requests until more servers have started. -->
<universe name="service" stop="84min" warmup="4min" doc="An autoscaled service behind a cache, a circuit breaker and hedged requests">
  <import src="resilience"/>
  <param name="rates" value="[20/s, 80/s]" doc="Requests in the quiet and in the busy half of four minutes"/>
  <param name="work" value="lognormal(200ms, 300ms)"/>

  <machine name="autoscaler" start="steady" doc="Adds a server while the others are busy, and takes one away while they are not">
    <param name="busy" doc="The jobs at the station"/>
    <param name="most" value="16"/>
    <output name="out" doc="The number of servers"/>
    <var name="servers" value="4"/>
    <state name="steady" set="[job.value: servers]" send="out">
      <on after="2s" if="busy > servers and most > servers" goto="starting"/>
      <on after="2s" if="servers / 3 > busy and servers > 2" set="[servers: servers - 1]" goto="steady"/>
      <on after="2s" goto="steady"/>
    </state>
    <state name="starting"><on after="5s" set="[servers: servers + 1]" goto="steady"/></state>
  </machine>

  <star name="users" class="ProfileSource" times="[0min, 2min]" rates="rates" period="4min"/>
  <star name="cache" class="cached" key="zipf(1000, 0.9)" capacity="100" ttl="1min"/>
  <star name="breaker" class="breaker" failures="3" cool_off="1s"/>
  <star name="hedge" class="hedge" after="600ms"/>
  <star name="farm" class="station" service="work" buffer="10"/>
  <star name="scaler" class="autoscaler" busy="farm.in_system"/>
  <star name="served" class="Sink"/>

  <connect from="users" to="cache"/>            <connect from="cache" to="served"/>
  <connect from="cache.request" to="breaker"/>  <connect from="breaker" to="cache.reply"/>
  <connect from="breaker.request" to="hedge"/>  <connect from="hedge" to="breaker.reply"/>
  <connect from="hedge.request" to="farm"/>     <connect from="farm" to="hedge.reply"/>
  <connect from="hedge.dropped" to="breaker.failed"/>
  <connect from="hedge.cancel" to="farm.cancel"/>
  <connect from="farm.dropped" to="hedge.failed"/>
  <connect from="farm.cancelled" to="hedge.failed"/>
  <connect from="scaler" to="farm.set_servers"/>

  <metric name="availability" value="served.count / users.count" unit="%"/>
</universe>
