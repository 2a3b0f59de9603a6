<universe name="automata" stop="4e7s" doc="A machine, or its twin in automata.c, with as little as possible around it">
  <param name="logic" type="text" value="aloha"/>
  <machine name="aloha" start="idle">
    <param name="frame" value="1s"/>
    <input name="in"/> <output name="out"/>
    <state name="idle"><on input="in" goto="clean"/></state>
    <state name="clean"><on input="in" goto="garbled"/><on after="frame" send="out" goto="idle"/></state>
    <state name="garbled"><on input="in" goto="garbled"/><on after="frame" goto="idle"/></state>
  </machine>
  <machine name="every_third">
    <input name="in"/> <output name="out"/>
    <var name="seen"/>
    <state name="counting">
      <on input="in" if="seen == 2" set="[seen: 0]" send="out"/>
      <on input="in" set="[seen: seen + 1]"/>
    </state>
  </machine>
  <machine name="policer">
    <input name="in"/> <output name="out"/>
    <var name="tokens"/> <var name="counted_at" unit="s"/>
    <state name="policing">
      <on input="in" if="tokens + (now - counted_at) / 3s >= 1" send="out"
          set="[tokens: min(tokens + (now - counted_at) / 3s, 5) - 1, counted_at: now]"/>
    </state>
  </machine>
  <star name="jobs" class="Source" interval="exponential(2s)"/>
  <star name="tried" class="{logic}"/>
  <star name="done" class="Sink"/>
  <connect from="jobs" to="tried"/>
  <connect from="tried" to="done"/>
</universe>
