<universe name="least_work" stop="10000s" warmup="200s"
          doc="The same jobs routed by work left, by response time and by a formula, beside one shared queue">
  <param name="n" value="3" doc="Servers in each farm"/>
  <param name="load" value="0.7" doc="Offered load"/>
  <field name="work" unit="s"/>
  <star name="arrivals" class="Source" interval="exponential(1s / (n * load))"/>
  <star name="weigh" class="Assign" set="[work: exponential(1s)]"/>
  <connect from="arrivals" to="weigh"/>

  <star name="shared" class="station" servers="n" service="job.work" doc="M/M/n"/>
  <star name="shared_done" class="Sink"/>
  <connect from="weigh" to="shared"/>
  <connect from="shared" to="shared_done"/>

  <star name="by_work" class="ShortestQueue" by="work" work="job.work" doc="As good as the shared queue"/>
  <star name="work_farm" class="station" count="n" service="job.work"/>
  <star name="work_done" class="Sink"/>
  <connect from="weigh" to="by_work"/>
  <connect from="by_work.out[*]" to="work_farm[*]"/>
  <connect from="work_farm[*]" to="work_done"/>

  <star name="by_cost" class="ShortestQueue" cost="cost_farm[*].in_system"/>
  <star name="cost_farm" class="station" count="n" service="job.work"/>
  <star name="cost_done" class="Sink"/>
  <connect from="weigh" to="by_cost"/>
  <connect from="by_cost.out[*]" to="cost_farm[*]"/>
  <connect from="cost_farm[*]" to="cost_done"/>

  <star name="by_time" class="ShortestQueue" by="response_time" doc="Learns how fast each server is"/>
  <star name="time_farm" class="station" count="n" service="job.work"/>
  <star name="time_done" class="Sink"/>
  <connect from="weigh" to="by_time"/>
  <connect from="by_time.out[*]" to="time_farm[*]"/>
  <connect from="time_farm[*]" to="time_done"/>
  <connect from="time_farm[*]" to="by_time.done[*]"/>
</universe>
