<universe name="vacations" stop="200000s" warmup="1000s" doc="A server that takes vacations; needs the plug-in vacations.so">
  <param name="load" value="0.5" doc="Offered load"/>
  <star name="arrivals" class="Source" interval="exponential(1s / load)"/>
  <star name="desk" class="VacationServer" service="exponential(1s)" vacation="3s"/>
  <star name="done" class="Sink"/>
  <connect from="arrivals" to="desk"/>
  <connect from="desk" to="done"/>
</universe>
