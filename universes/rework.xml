<universe name="rework" stop="50000s" warmup="100s" doc="Parts that fail their test change class, and go round again by way of a repair bench">
  <param name="pallets" value="5" doc="Parts in the shop at once"/>
  <star name="orders" class="Population" users="pallets" think="exponential(4s)" job_class="new"/>
  <star name="tester" class="station" discipline="ps" service="[new: 1s, repaired: 0.5s]"/>
  <star name="verdict" class="ClassSwitch" matrix="[new: [good: 0.7, faulty: 0.3], repaired: [good: 0.9, faulty: 0.1]]"/>
  <star name="sort" class="Branch" weights="[good: [1, 0], faulty: [0, 1]]"/>
  <star name="bench" class="station" service="exponential(2s)"/>
  <star name="relabel" class="ClassSwitch" matrix="[faulty: [repaired: 1]]"/>
  <connect from="orders" to="tester"/>
  <connect from="tester" to="verdict"/>
  <connect from="verdict" to="sort"/>
  <connect from="sort.out[0]" to="orders"/>
  <connect from="sort.out[1]" to="bench"/>
  <connect from="bench" to="relabel"/>
  <connect from="relabel" to="tester"/>
</universe>
