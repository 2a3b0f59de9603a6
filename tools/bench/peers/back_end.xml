<universe name="back_end" stop="2000s" warmup="0s" doc="What a back end adds to the cost of a page">
  <param name="stations" value="3" doc="In a row, between request and reply"/>
  <param name="objects" value="geometric(6)"/>
  <param name="object_size" value="exponential(10kB)"/>

  <star name="pc" class="HttpClients" address="c" peers="[s]" clients="5000" off_time="exponential(10s)"
        objects="objects" object_size="object_size"/>
  <star name="web" class="HttpServers" address="s" servers="4" server_rate="1Gbit/s"/>
  <star name="up" class="routerPort" rate="1Gbit/s" delay="5ms"/>
  <star name="down" class="routerPort" rate="1Gbit/s" delay="5ms"/>
  <connect from="pc" to="up"/>
  <connect from="up" to="web"/>
  <connect from="web" to="down"/>
  <connect from="down" to="pc"/>

  <if test="stations > 0">
    <star name="tier" class="station" count="stations" service="exponential(0.2ms)"/>
    <connect from="web.request" to="tier[0]"/>
    <for var="i" from="1" to="stations - 1"><connect from="tier[i - 1]" to="tier[i]"/></for>
    <connect from="tier[stations - 1]" to="web.reply"/>
  </if>

  <metric name="pages" from="pc.pages"/>
</universe>
