<machine name="circuit" start="closed" doc="The three states of a circuit breaker">
  <param name="limit" type="integer"/>
  <param name="cool_off" unit="s"/>
  <input name="in"/> <input name="reply"/> <input name="failed"/>
  <output name="request"/> <output name="refused"/>
  <field name="is_trial" doc="Tells the trial from requests that were sent before it opened"/>
  <var name="failures" value="0" detail="true" doc="In a row"/>
  <var name="is_trying" value="0" detail="true"/>
  <state name="closed" set="[failures: 0]">
    <on input="in" set="[job.is_trial: 0]" send="request"/>
    <on input="reply" set="[failures: 0]"/>
    <on input="failed" set="[failures: failures + 1]"/>
    <on input="failed" if="failures + 1 == limit" goto="open"/>
  </state>
  <state name="open">
    <on input="in" send="refused"/>
    <on after="cool_off" goto="half_open"/>
  </state>
  <state name="half_open" set="[is_trying: 0]">
    <on input="in" if="not is_trying" set="[is_trying: 1, job.is_trial: 1]" send="request"/>
    <on input="in" send="refused"/>
    <on input="reply" if="job.is_trial" goto="closed"/>
    <on input="failed" if="job.is_trial" goto="open"/>
  </state>
</machine>
