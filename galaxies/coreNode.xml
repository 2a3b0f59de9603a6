<galaxy name="coreNode" doc="A node that routes, with no clients or servers of its own" symbol="router" role="router">
  <param name="address" type="symbol" family="address" doc="Its name as a destination"/>
  <param name="routing" value="shortest" choices="shortest ecmp adaptive"
         doc="The first of the best routes; connections spread over all of them; or the route that a CallControl chose"/>
  <param name="down" value="false" type="boolean" doc="Has failed: other nodes go round it, and it loses all that comes to it or from its own hosts"/>
  <param name="convergence" value="0s" type="number" unit="s" range="[0, inf]" doc="How long routers keep to their old routes after a change in the network"/>
  <param name="x" value="none" type="number" doc="Longitude, or place from left to right, in diagrams"/>
  <param name="y" value="none" type="number" doc="Latitude, or place from bottom to top, in diagrams"/>
  <input name="in" doc="Packets from all links"/>
  <output name="out" bus="true" optional="true" doc="One slot for each link to a neighbour"/>
  <output name="local" optional="true" doc="What is addressed to this node"/>

  <star name="router" class="Router" address="address" routing="routing" down="down" convergence="convergence"/>
  <connect from="in" to="router"/>
  <connect from="router.out[*]" to="out[*]"/>
  <connect from="router.clients" to="local"/>
  <connect from="router.servers" to="local"/>
</galaxy>
