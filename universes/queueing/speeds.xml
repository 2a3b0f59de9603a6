<!-- A disk sorts its requests, so it works faster the more it has. With `speed` 1 it would manage 2.5 a second. -->
<universe name="speeds" stop="50000s" warmup="500s" doc="A station whose speed follows its load">
  <param name="speed" value="[1, 1.4, 1.7, 1.9, 2]" doc="With 1, 2, ... requests present"/>
  <star name="people" class="Population" users="10" think="exponential(2s)"/>
  <star name="disk" class="station" service="exponential(0.4s)" speed="speed"/>
  <connect from="people" to="disk"/>
  <connect from="disk" to="people"/>
</universe>
