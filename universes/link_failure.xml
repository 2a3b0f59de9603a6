<universe name="link_failure" stop="30s" doc="A link fails for ten seconds, and its traffic takes a detour once the routes have converged">
  <param name="convergence" value="200ms" doc="How long routers keep to their old routes"/>
  <param name="outage" value="10s" doc="How long the direct link is down"/>

  <star name="node[S]" class="coreNode" address="S" convergence="convergence"/>
  <star name="node[X]" class="coreNode" address="X" convergence="convergence"/>
  <star name="node[C]" class="coreNode" address="C" convergence="convergence"/>

  <star name="link[S:C]" class="routerPort" rate="2Mbit/s" delay="5ms"/>
  <star name="link[S:X]" class="routerPort" rate="1.5Mbit/s" delay="5ms"/>
  <star name="link[X:C]" class="routerPort" rate="1.5Mbit/s" delay="5ms"/>
  <connect from="node[S].out[C]" to="link[S:C]"/>
  <connect from="link[S:C]" to="node[C]"/>
  <connect from="node[S].out[X]" to="link[S:X]"/>
  <connect from="link[S:X]" to="node[X]"/>
  <connect from="node[X].out[C]" to="link[X:C]"/>
  <connect from="link[X:C]" to="node[C]"/>

  <star name="stream" class="Source" interval="10ms" size="1500B" destination="C"/>
  <star name="viewer" class="Sink"/>
  <connect from="stream" to="node[S]"/>
  <connect from="node[C].local" to="viewer"/>

  <change at="10s" set="link[S:C].down=true"/>
  <change at="10s + outage" set="link[S:C].down=false"/>
</universe>
