<universe name="gateway" stop="1h" doc="Uploads through an encrypting gateway and a line; needs --method tfa and gateway.so">
  <star name="files" class="Uploads" rate="40/s" file_size="14600B"/>
  <star name="gateway" class="Gateway" packet_time="0.8ms" cipher_rate="10Mbit/s"/>
  <star name="line" class="routerPort" rate="12Mbit/s" buffer="inf"/>
  <star name="done" class="Sink"/>

  <connect from="files" to="gateway"/>
  <connect from="gateway" to="line"/>
  <connect from="line" to="done"/>
</universe>
