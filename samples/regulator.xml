<board version="1" name="regulator" units="mm">
  <conditions ambient="25" velocity="1" flow="+x"/>
  <pcb size="50 40 1.6" emissivity="0.9">
    <layer name="top" thickness="0.035" coverage="0"/>
    <layer name="bottom" thickness="0.035" coverage="1"/>
    <pour layer="top" centre="25 20" size="16 16"/>
    <vias centre="25 20" size="3 3" count="9" diameter="0.3" plating="0.025"/>
  </pcb>
  <component name="U1" centre="25 20" size="5 5 1" power="1.5" junction-to-tab="3" emissivity="0.9" max-temperature="125"/>
</board>
