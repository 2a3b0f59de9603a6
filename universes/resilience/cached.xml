<galaxy name="cached" symbol="switch" doc="Answers a job from memory if it can, and otherwise asks and remembers the reply">
  <param name="key" doc="What a job asks for: a formula or a distribution"/>
  <param name="capacity" type="integer" value="100"/>
  <param name="ttl" unit="s" value="inf" doc="How long a reply is kept"/>
  <input name="in"/> <input name="reply"/>
  <output name="out"/> <output name="request"/>
  <field name="asked_for"/>

  <star name="note" class="Assign" set="[asked_for: key]"/>
  <star name="store" class="Cache" key="job.asked_for" capacity="capacity" ttl="ttl"/>
  <connect from="in" to="note"/>
  <connect from="note" to="store"/>
  <connect from="store.hit" to="out"/>
  <connect from="store.miss" to="request"/>
  <connect from="reply" to="store.fill"/>
  <connect from="store.filled" to="out"/>

  <metric name="hit_ratio" from="store.hit_ratio"/>
</galaxy>
