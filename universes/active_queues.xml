<universe name="active_queues" stop="30s" warmup="10s"
          doc="Ten TCP transfers share a line. RED and CoDel keep its queue short; with ECN they lose nothing">
  <param name="queue" value="red" type="word" family="queue" doc="droptail, red, codel, pie, fq_codel or step"/>
  <param name="ecn_share" value="0" doc="The share of the transfers that use ECN"/>

  <star name="server" class="clientServerNode" address="server"/>
  <star name="office" class="clientServerNode" address="office" peers="[server]" bulk="10" ecn_share="ecn_share"/>
  <star name="down" class="routerPort" rate="20Mbit/s" delay="20ms" buffer="500" queue="queue"/>
  <star name="up" class="routerPort" rate="20Mbit/s" delay="20ms"/>
  <connect from="server.out[0]" to="down"/>
  <connect from="down" to="office"/>
  <connect from="office.out[0]" to="up"/>
  <connect from="up" to="server"/>

  <metric name="marked" from="down.marked"/>
</universe>
