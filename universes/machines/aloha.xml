<universe name="aloha" stop="200000s" doc="Pure ALOHA, whose channel is a machine in a file of its own">
  <param name="frame" value="1s"/>
  <param name="load" value="0.5" doc="G: frames offered in the time of one"/>
  <star name="stations" class="Source" interval="exponential(frame / load)"/>
  <star name="air" class="channel" frame="frame"/>
  <star name="heard" class="Sink"/>
  <connect from="stations" to="air"/>
  <connect from="air" to="heard"/>
  <metric name="carried" value="heard.throughput * frame" doc="S: frames that get through in the time of one"/>
  <metric name="theory" value="load * exp(-2 * load)" doc="0.1839 at G = 0.5, its most"/>
</universe>
