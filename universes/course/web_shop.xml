<universe name="web_shop" stop="600s" warmup="20s" doc="A web server whose requests each wait for a payment service">
  <param name="rate" value="30/s" doc="Pages that are asked for"/>
  <param name="workers" value="8" type="integer" doc="Requests that the server has under way at once"/>

  <star name="visits" class="Source" interval="exponential(1 / rate)" size="1kB"/>
  <star name="browser" class="HttpClients" address="home" peers="[shop]"/>
  <star name="up" class="Delay" time="20ms"/>
  <star name="web" class="HttpServers" address="shop" servers="1" workers="workers" service="5ms"/>
  <star name="payment" class="Delay" time="exponential(195ms)"/>
  <star name="down" class="Delay" time="20ms"/>
  <star name="seen" class="Sink"/>
  <connect from="visits" to="browser.fetch"/>
  <connect from="browser" to="up"/>
  <connect from="up" to="web"/>
  <connect from="web.request" to="payment"/>
  <connect from="payment" to="web.reply"/>
  <connect from="web" to="down"/>
  <connect from="down" to="browser"/>
  <connect from="browser.done" to="seen"/>
</universe>
