<universe name="admission" stop="100000s" warmup="1000s" doc="Two ways to keep a queue short, by reading its length">
  <param name="load" value="0.8" doc="Offered load"/>
  <param name="room" value="5" doc="Jobs that the door lets in at a time"/>

  <star name="arrivals" class="Source" interval="exponential(1s / load)"/>
  <star name="door" class="If" test="room > desk.in_system"/>
  <star name="desk" class="station" service="exponential(1s)"/>
  <star name="done" class="Sink"/>
  <star name="away" class="Sink"/>
  <connect from="arrivals" to="door"/>
  <connect from="door" to="desk"/>
  <connect from="door.else" to="away"/>
  <connect from="desk" to="done"/>
  <metric name="turned_away" value="away.count / arrivals.count" unit="%"/>
  <metric name="turned_away_exactly" value="load^room * (1 - load) / (1 - load^(room + 1))" unit="%" doc="M/M/1/K"/>

  <star name="passers_by" class="Source" interval="exponential((1 + stall.in_system) * 1s / load)"
        doc="The longer the line, the fewer stop"/>
  <star name="stall" class="station" service="exponential(1s)"/>
  <star name="served" class="Sink"/>
  <connect from="passers_by" to="stall"/>
  <connect from="stall" to="served"/>
  <metric name="at_the_stall" value="stall.in_system" doc="Discouraged arrivals make it Poisson, with the mean `load`"/>
</universe>
