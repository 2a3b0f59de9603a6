<universe name="csma" stop="40s" doc="Non-persistent CSMA: a station that hears a frame tries again much later">
  <param name="frame" value="1ms"/>
  <param name="a" value="0.01" doc="The time that a signal takes to be heard, over that of a frame"/>
  <param name="load" value="10" doc="G: attempts in the time of one frame, the later ones included"/>

  <machine name="carrier" start="idle" doc="A channel that stations listen to before they send">
    <param name="frame" unit="s"/>
    <param name="delay" unit="s" doc="Until the others hear a frame"/>
    <input name="in" doc="An attempt"/>
    <output name="out" doc="A frame that nothing overlapped"/>
    <var name="senders" value="0" detail="true"/>
    <var name="quiet_at" value="0s" detail="true" doc="When the latest frame will have died away"/>
    <state name="idle"><on input="in" set="[senders: 1]" goto="unheard"/></state>
    <state name="unheard">
      <on input="in" set="[senders: senders + 1, quiet_at: now + frame + delay]"/>
      <on after="delay" if="senders > 1" goto="garbled"/>
      <on after="delay" goto="clean"/>
    </state>
    <state name="clean"><on after="frame" send="out" goto="idle"/></state>
    <state name="garbled"><on after="quiet_at - now" goto="idle"/></state>
  </machine>

  <star name="stations" class="Source" interval="exponential(frame / load)"/>
  <star name="air" class="carrier" frame="frame" delay="a * frame" doc="It ignores the attempts that hear it busy"/>
  <star name="heard" class="Sink"/>
  <connect from="stations" to="air"/>
  <connect from="air" to="heard"/>
  <metric name="carried" value="heard.throughput * frame" doc="S: frames that get through in the time of one"/>
  <metric name="theory" value="load * exp(-a * load) / (load * (1 + 2 * a) + exp(-a * load))"
          doc="0.8148 at a = 0.01 and G = 10"/>
</universe>
