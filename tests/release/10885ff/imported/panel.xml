<layout-config>
  <sensors class="jmri.jmrix.cmri.serial.configurexml.SerialSensorManagerXml">
    <sensor><systemName>CS1001</systemName></sensor>
    <sensor><systemName>CS1002</systemName></sensor>
  </sensors>
  <sensors class="jmri.jmrix.mqtt.configurexml.MqttSensorManagerXml">
    <sensor><systemName>MSloop</systemName></sensor>
  </sensors>
  <turnouts class="jmri.jmrix.cmri.serial.configurexml.SerialTurnoutManagerXml">
    <turnout><systemName>CT1001</systemName><userName>1</userName></turnout>
  </turnouts>
  <layoutblocks>
    <layoutblock occupancysensor="CS1001" occupiedsense="2"><userName>entry</userName></layoutblock>
    <layoutblock occupancysensor="CS1002" occupiedsense="2"><userName>throat</userName></layoutblock>
    <layoutblock occupancysensor="MSloop" occupiedsense="2"><userName>loop</userName></layoutblock>
  </layoutblocks>
  <LayoutEditor name="Club">
    <layoutturnout ident="P" type="1" turnoutname="1" blockname="throat" continuing="2" xcen="100" ycen="0"
        xb="120" yb="0" xc="120" yc="20" connectaname="Ta" connectbname="Tb" connectcname="Tc">
      <signalAMast>A</signalAMast><signalBMast>B</signalBMast><signalCMast>C</signalCMast>
    </layoutturnout>
    <tracksegment ident="Ta" blockname="entry" connect1name="P" type1="TURNOUT_A" connect2name="a" type2="POS_POINT"/>
    <tracksegment ident="Tb" blockname="main" connect1name="P" type1="TURNOUT_B" connect2name="b" type2="POS_POINT"/>
    <tracksegment ident="Tc" blockname="loop" connect1name="P" type1="TURNOUT_C" connect2name="c" type2="POS_POINT"/>
    <positionablepoint ident="a" type="EDGE_CONNECTOR" x="0" y="0" connect1name="Ta"/>
    <positionablepoint ident="b" type="END_BUMPER" x="200" y="0" connect1name="Tb"/>
    <positionablepoint ident="c" type="END_BUMPER" x="200" y="40" connect1name="Tc"/>
  </LayoutEditor>
</layout-config>
