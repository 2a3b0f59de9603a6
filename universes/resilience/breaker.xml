<galaxy name="breaker" symbol="switch" doc="A circuit breaker: after failures in a row it refuses jobs for a while, and then tries one">
  <param name="failures" type="integer" value="5" range="[1, inf)" doc="How many in a row open it"/>
  <param name="cool_off" value="5s" doc="How long it stays open"/>
  <input name="in"/>
  <input name="reply" doc="Requests that succeeded"/>
  <input name="failed" doc="Requests that failed"/>
  <output name="out" doc="Jobs that succeeded"/>
  <output name="request"/>
  <output name="dropped" optional="true" doc="Jobs that failed or were refused"/>

  <star name="circuit" class="circuit" limit="failures" cool_off="cool_off"/>
  <connect from="in" to="circuit"/>
  <connect from="circuit.request" to="request"/>
  <connect from="reply" to="circuit.reply"/>
  <connect from="failed" to="circuit.failed"/>
  <connect from="reply" to="out"/>
  <connect from="failed" to="dropped"/>
  <connect from="circuit.refused" to="dropped"/>

  <metric name="open" value="circuit.share[open]" unit="%" doc="Share of the time"/>
</galaxy>
