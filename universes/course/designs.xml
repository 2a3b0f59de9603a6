<universe name="designs" stop="20000s" warmup="500s" doc="Parts are cut and then welded">
  <param name="cutters" value="2" type="integer"/>
  <param name="welders" value="4" type="integer"/>

  <star name="orders" class="Source" interval="exponential(1s / 1.5)"/>
  <star name="cut" class="station" servers="cutters" service="exponential(1s)"/>
  <star name="weld" class="station" servers="welders" service="exponential(2s)"/>
  <star name="done" class="Sink"/>
  <connect from="orders" to="cut"/>
  <connect from="cut" to="weld"/>
  <connect from="weld" to="done"/>
</universe>
