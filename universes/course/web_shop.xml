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
  <layout>
    <place block="visits" x="60" y="120"/>
    <place block="browser" x="200" y="0"/>
    <place block="up" x="380" y="0"/>
    <place block="web" x="560" y="0"/>
    <place block="down" x="380" y="-150"/>
    <place block="payment" x="780" y="0"/>
    <place block="seen" x="340" y="120"/>
  </layout>
</universe>
