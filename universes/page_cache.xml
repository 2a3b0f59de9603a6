<universe name="page_cache" stop="2000s" warmup="20s" doc="A cache in front of a database. A page is stored when its reply comes, and forgotten when it is edited">
  <param name="popularity" value="zipf(1000, 0.9)"/>
  <field name="page"/>
  <star name="readers" class="Source" interval="exponential(10ms)"/>
  <star name="read" class="Assign" set="[page: popularity]"/>
  <star name="editors" class="Source" interval="exponential(1s)"/>
  <star name="edit" class="Assign" set="[page: popularity]"/>
  <star name="pages" class="Cache" key="job.page" capacity="100" ttl="1min"/>
  <star name="db" class="station" servers="2" service="exponential(20ms)"/>
  <star name="done" class="Sink"/>
  <connect from="readers" to="read"/>   <connect from="read" to="pages"/>
  <connect from="editors" to="edit"/>   <connect from="edit" to="pages.invalidate"/>
  <connect from="pages.hit" to="done"/>
  <connect from="pages.miss" to="db"/>
  <connect from="db" to="pages.fill"/>
  <connect from="pages.filled" to="done"/>
</universe>
