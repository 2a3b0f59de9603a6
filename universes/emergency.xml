<!-- Patients are ranked by a nurse, and then keep a bed while a doctor sees them, their tests are done, and a doctor
     sees them again. Urgent ones take a doctor from the others, some of whom go home unseen. -->
<universe name="emergency" stop="365d" warmup="7d" time_unit="h" doc="An emergency department with a four-hour target">
  <param name="patients" value="[2/h, 6/h, 5/h]" doc="Arrivals by night, by day and in the evening"/>
  <param name="doctors" value="[2, 4, 4]" doc="On duty in those shifts"/>
  <param name="beds" value="18"/>

  <resource name="nurse" units="2"/>
  <resource name="bed" units="beds" discipline="priority"/>
  <resource name="doctor" discipline="priority" preemptive="true"
            shift_times="[0h, 8h, 16h]" shift_servers="doctors" shift_period="1d"/>

  <star name="door" class="ProfileSource" times="[0h, 8h, 16h]" rates="patients" period="1d"/>
  <star name="illness" class="ClassSwitch" matrix="[default: [urgent: 20%, standard: 80%]]"/>
  <star name="triage" class="Activity" needs="[nurse: 1]" time="exponential(10min)"/>
  <star name="rank" class="Assign" set="[priority: job.job_class == 'urgent']"/>
  <star name="examine" class="Activity" needs="[bed: 1, doctor: 1]" time="exponential(30min)" keeps="[bed]"
        patience="[urgent: inf, standard: uniform(2h, 8h)]"/>
  <star name="tests" class="Delay" time="erlang(3, 90min)"/>
  <star name="review" class="Activity" needs="[doctor: 1]" time="exponential(8min)"/>
  <star name="discharge" class="Release" gives="[bed: 1]"/>
  <star name="stay" class="Measure" value="job.age > 4h" percentiles="false"/>
  <star name="home" class="Sink"/>

  <connect from="door" to="illness"/>
  <connect from="illness" to="triage"/>
  <connect from="triage" to="rank"/>
  <connect from="rank" to="examine"/>
  <connect from="examine" to="tests"/>
  <connect from="tests" to="review"/>
  <connect from="review" to="discharge"/>
  <connect from="discharge" to="stay"/>
  <connect from="stay" to="home"/>

  <metric name="within_four_hours" value="1 - stay.mean" unit="%" doc="Share of the treated who leave in time"/>
</universe>
