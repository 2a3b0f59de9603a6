<galaxy name="station" symbol="queue" doc="A queue with one or more servers">
  <param name="service" unit="s" range="[0, inf]" doc="How long a job takes; may be given by class, or as a formula"/>
  <param name="servers" type="integer" value="1" range="[1, inf]" doc="How many work side by side"/>
  <param name="buffer" type="integer" value="inf" range="[0, inf]" doc="Waiting places"/>
  <param name="discipline" choices="fifo lifo priority ps sjf random dps gps sept lept" value="fifo"
         doc="Who goes next; ps, dps and gps share the servers, sjf goes by a job's time, and sept and lept by its mean"/>
  <param name="weights" value="none" range="[1e-12, 1e12]"
         doc="By class: the weight of each job under dps, or of all its jobs together under gps"/>
  <param name="preemptive" type="boolean" value="false"
         doc="With priority, lifo, sjf, sept or lept: whether an arrival displaces a job in service"/>
  <param name="after_preemption" choices="resume restart resample" value="resume"
         doc="Whether a displaced job goes on where it stopped, does the same work again, or draws new work"/>
  <param name="speed" value="none" range="[0, inf)"
         doc="How fast each server works: a formula of levels, or a list for 1, 2, ... jobs present"/>
  <param name="server_speeds" value="none" range="(0, inf)"
         doc="The speed of each server; a job takes the first that is free"/>
  <param name="patience" unit="s" value="none" range="[0, inf]"
         doc="How long a job waits before it gives up; may be given by class, or as a formula"/>
  <param name="balk" value="none" range="[0, 1]"
         doc="The chance of leaving rather than wait behind 0, 1, ... others; the last holds for longer lines"/>
  <param name="target" type="number" unit="s" value="none" range="[0, inf)"
         doc="The longest wait that counts towards `service_level`"/>
  <param name="uptime" unit="s" value="none" range="[0, inf]"
         doc="Each server's time from a repair to its next breakdown"/>
  <param name="repair" unit="s" value="none" range="[0, inf]" doc="How long a repair takes; the job then resumes"/>
  <param name="shift_times" unit="s" value="none" range="[0, inf)" doc="When each shift starts, from 0s"/>
  <param name="shift_servers" value="none" range="[0, inf]"
         doc="In place of `servers`: the number of servers in each shift"/>
  <param name="shift_period" type="number" unit="s" value="none" range="(0, inf)"
         doc="The time after which the shifts repeat"/>
  <param name="blocking" type="boolean" value="false"
         doc="Whether a finished job keeps its server until the next station admits it"/>
  <param name="cancel_by" value="none"
         doc="A formula, such as job.ticket: a cancel then takes the jobs for which it had the same value"/>

  <input name="in" doc="Arriving jobs"/>
  <input name="release" doc="With `blocking`: from the next station's `admitted`"/>
  <input name="set_servers" doc="Each job's value becomes the number of servers; busy ones finish first"/>
  <input name="cancel" doc="Each job cancels itself and its copies, waiting or in service"/>
  <output name="out" doc="Finished jobs"/>
  <output name="dropped" optional="true" doc="Jobs that find no room"/>
  <output name="abandoned" optional="true" doc="Jobs that balk or renege"/>
  <output name="admitted" optional="true" doc="To the `release` of the blocking stations that feed this one"/>
  <output name="cancelled" optional="true" doc="Jobs that were cancelled"/>

  <star name="queue" class="Queue" capacity="buffer" discipline="discipline" preemptive="preemptive"
        after_preemption="after_preemption" service="service" patience="patience" balk="balk" target="target"
        cancel_by="cancel_by"/>
  <star name="server" class="Server" service="service" servers="servers" speed="speed" server_speeds="server_speeds"
        shared="discipline == 'ps' or discipline == 'dps' or discipline == 'gps'" weights="weights"
        uptime="uptime" repair="repair" blocking="blocking"
        shift_times="shift_times" shift_servers="shift_servers" shift_period="shift_period"/>

  <connect from="in" to="queue"/>
  <connect from="queue" to="server"/>
  <connect from="server" to="out"/>
  <connect from="server.idle" to="queue.demand"/>
  <connect from="server.status" to="queue.status"/>
  <connect from="queue.dropped" to="dropped"/>
  <connect from="queue.abandoned" to="abandoned"/>
  <connect from="queue.admitted" to="admitted"/>
  <connect from="release" to="server.release"/>
  <if test="set_servers_wired">
    <connect from="set_servers" to="server.set_servers"/>
    <connect from="set_servers" to="queue.set_servers"/>
  </if>
  <if test="cancel_wired">
    <connect from="cancel" to="queue.cancel"/>
    <connect from="queue.cancelled" to="cancelled"/>
  </if>
  <if test="preemptive or cancel_wired"><connect from="server.preempted" to="queue.preempted"/></if>
  <if test="speed != none or cancel_wired"><connect from="queue.orders" to="server.orders"/></if>

  <metric name="throughput" from="queue.throughput"/>
  <metric name="utilization" from="server.utilization"/>
  <metric name="loss" from="queue.loss"/>
  <metric name="wait" from="queue.wait"/>
  <metric name="wait_probability" from="queue.wait_probability"/>
  <metric name="sojourn" from="queue.sojourn" unit="s" doc="Mean time from arrival to departure"/>
  <metric name="sojourn_p50" from="queue.sojourn_p50" unit="s" doc="Median sojourn"/>
  <metric name="sojourn_p95" from="queue.sojourn_p95" unit="s" doc="95th percentile of the sojourn"/>
  <metric name="sojourn_p99" from="queue.sojourn_p99" unit="s" doc="99th percentile of the sojourn"/>
  <metric name="queue_length" from="queue.queue_length"/>
  <metric name="in_system" from="queue.in_system" doc="Jobs waiting or in service, averaged over time"/>
  <if test="patience != none or balk != none">
    <metric name="abandonment" from="queue.abandonment" unit="%" doc="Share of arrivals that balk or renege"/>
  </if>
  <if test="target != none">
    <metric name="service_level" from="queue.service_level" unit="%"
            doc="Share of arrivals that wait no longer than the target and are served"/>
  </if>
  <if test="uptime != none">
    <metric name="down" from="server.down" unit="%" doc="Share of the servers' time under repair"/>
  </if>
  <if test="shift_times != none or set_servers_wired">
    <metric name="on_duty" from="server.on_duty" doc="Servers at work, overtime included, averaged over time"/>
  </if>
  <if test="blocking">
    <metric name="blocked" from="server.blocked" unit="%"
            doc="Share of the servers' time spent holding a finished job"/>
  </if>
  <if test="preemptive"><metric name="preemptions" from="server.preemptions"/></if>
  <if test="cancel_wired">
    <metric name="cancelled" from="queue.cancelled" doc="Jobs that were cancelled, waiting or in service"/>
  </if>

  <metric name="busy" from="server.busy" detail="true"/>
  <metric name="wait_min" from="queue.wait_min" detail="true"/>
  <metric name="wait_p50" from="queue.wait_p50" detail="true"/>
  <metric name="wait_p95" from="queue.wait_p95" detail="true"/>
  <metric name="wait_p99" from="queue.wait_p99" detail="true"/>
  <metric name="wait_max" from="queue.wait_max" detail="true"/>
  <metric name="sojourn_min" from="queue.sojourn_min" detail="true" unit="s" doc="Shortest sojourn"/>
  <metric name="sojourn_max" from="queue.sojourn_max" detail="true" unit="s" doc="Longest sojourn"/>
  <metric name="queue_length_min" from="queue.queue_length_min" detail="true"/>
  <metric name="queue_length_max" from="queue.queue_length_max" detail="true"/>
  <metric name="in_system_min" from="queue.in_system_min" detail="true" doc="Fewest jobs waiting or in service"/>
  <metric name="in_system_max" from="queue.in_system_max" detail="true" doc="Most jobs waiting or in service"/>
  <metric name="occupancy" from="queue.occupancy" detail="true"/>
  <metric name="occupancy_p50" from="queue.occupancy_p50" detail="true"/>
  <metric name="occupancy_p95" from="queue.occupancy_p95" detail="true"/>
  <metric name="occupancy_p99" from="queue.occupancy_p99" detail="true"/>
  <metric name="visits" from="queue.visits" detail="true"
          doc="Passages for each job that enters the system, or for each cycle"/>
  <metric name="residence" from="queue.residence" detail="true" unit="s" doc="Time of all those passages together"/>
  <metric name="arrived" from="queue.arrived" detail="true"/>
  <metric name="done" from="queue.done" detail="true"/>
  <metric name="lost" from="queue.lost" detail="true"/>
  <metric name="inside" from="queue.inside" detail="true"/>
  <metric name="inside_initially" from="queue.inside_initially" detail="true"/>
</galaxy>
