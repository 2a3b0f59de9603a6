<universe name="gated_flow" stop="50000s" doc="Zvironiene's gated flow from a Moore and a Mealy automaton, beside BurstySource">
  <param name="interval" value="exponential(1s / 2)"/>
  <param name="batch" value="discrete([1, 2, 3], [0.5, 0.3, 0.2])"/>
  <param name="on" value="exponential(1s / 2)" doc="An active window"/>
  <param name="off" value="exponential(1s / 8)" doc="A passive window"/>

  <machine name="renewal" start="waiting" doc="Moore: its state alone says what it sends">
    <param name="interval" unit="s"/> <param name="batch" range="[1, inf)"/>
    <output name="out"/>
    <var name="left" value="0" doc="Packets of this batch that are still to come"/>
    <state name="waiting"><on after="interval" set="[left: batch]" goto="sending"/></state>
    <state name="sending" set="[left: left - 1]" send="out">
      <on after="0s" if="left > 0" goto="sending"/>
      <on after="0s" goto="waiting"/>
    </state>
  </machine>

  <machine name="windows" start="active" doc="Mealy: its state and its input say what it sends">
    <param name="on" unit="s"/> <param name="off" unit="s"/>
    <input name="in"/> <output name="out"/>
    <state name="active">
      <on input="in" send="out"/>
      <on after="on" goto="passive"/>
    </state>
    <state name="passive"><on after="off" goto="active"/></state>
  </machine>

  <star name="flow" class="renewal" interval="interval" batch="batch"/>
  <star name="gate" class="windows" on="on" off="off"/>
  <star name="by_machines" class="Probe" window="1s" doc="2.72 a second, with a variance of 5.933"/>
  <connect from="flow" to="gate"/>
  <connect from="gate" to="by_machines"/>

  <star name="bursty" class="BurstySource" interval="interval" batch="batch" on="on" off="off"/>
  <star name="by_star" class="Probe" window="1s"/>
  <connect from="bursty" to="by_star"/>
</universe>
