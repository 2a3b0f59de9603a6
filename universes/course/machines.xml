<universe name="machines" stop="50000s" doc="Two ways to slow down attempts to log in">
  <param name="rate" value="1/s" doc="Attempts"/>
  <param name="pause" value="2s" doc="How long a guard refuses them"/>

  <machine name="timed" start="ready" doc="Lets one attempt through, and then refuses all for a while">
    <param name="pause" unit="s"/>
    <input name="in"/> <output name="out"/>
    <state name="ready"><on input="in" send="out" goto="refusing"/></state>
    <state name="refusing">
      <on input="in"/>
      <on after="pause" goto="ready"/>
    </state>
  </machine>

  <machine name="restarted" start="ready" doc="The same, but each refused attempt starts the pause anew">
    <param name="pause" unit="s"/>
    <input name="in"/> <output name="out"/>
    <state name="ready"><on input="in" send="out" goto="refusing"/></state>
    <state name="refusing">
      <on input="in" goto="refusing"/>
      <on after="pause" goto="ready"/>
    </state>
  </machine>

  <star name="attempts" class="Source" interval="exponential(1 / rate)"/>
  <star name="mild" class="timed" pause="pause"/>
  <star name="strict" class="restarted" pause="pause"/>
  <star name="past_mild" class="Sink"/>
  <star name="past_strict" class="Sink"/>
  <connect from="attempts" to="mild"/>
  <connect from="attempts" to="strict"/>
  <connect from="mild" to="past_mild"/>
  <connect from="strict" to="past_strict"/>
</universe>
