<machine name="channel" start="idle" doc="Pure ALOHA: frames that overlap are lost">
  <param name="frame" value="1s" doc="How long one takes to send"/>
  <input name="in" doc="A frame, as it begins"/>
  <output name="out" doc="A frame that nothing overlapped, as it ends"/>
  <var name="collisions" value="0"/>
  <state name="idle">
    <on input="in" job="hold" goto="clean"/>
  </state>
  <state name="clean">
    <on input="in" job="take" set="[collisions: collisions + 1]" goto="garbled"/>
    <on after="frame" job="take" send="out" goto="idle"/>
  </state>
  <state name="garbled">
    <on input="in" goto="garbled"/>
    <on after="frame" goto="idle"/>
  </state>
</machine>
