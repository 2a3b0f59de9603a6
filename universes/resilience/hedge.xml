<galaxy name="hedge" symbol="switch" doc="Sends a second request if the first is slow, takes the earlier reply, and cancels the other">
  <param name="after" value="50ms" doc="How long the first has to itself"/>
  <input name="in"/>
  <input name="reply"/>
  <input name="failed" doc="Requests that were dropped or cancelled"/>
  <output name="out" doc="The earlier reply"/>
  <output name="request"/>
  <output name="cancel" optional="true" doc="To the `cancel` of the stations that serve the requests"/>
  <output name="dropped" optional="true" doc="Jobs of which both requests failed"/>

  <star name="both" class="Fork"/>
  <star name="pause" class="station" servers="inf" service="after" doc="A delay that can be cancelled"/>
  <star name="earlier" class="Join" quorum="1"/>
  <star name="then" class="Delay" time="0s" doc="A loop from a station's `dropped` to its `cancel` needs a delay"/>
  <connect from="in" to="both"/>
  <connect from="both.out[0]" to="request"/>
  <connect from="both.out[1]" to="pause"/>
  <connect from="pause" to="request"/>
  <connect from="reply" to="earlier"/>
  <connect from="failed" to="earlier.failed"/>
  <connect from="pause.cancelled" to="earlier.failed"/>
  <connect from="earlier" to="out"/>
  <connect from="earlier" to="then"/>
  <connect from="then" to="pause.cancel"/>
  <connect from="then" to="cancel"/>
  <connect from="earlier.dropped" to="dropped"/>

  <metric name="hedged" value="pause.done / pause.arrived" unit="%" doc="Share of the jobs that send a second request"/>
</galaxy>
