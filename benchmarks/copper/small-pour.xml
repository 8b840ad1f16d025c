<board version="1" name="small-pour" units="mm">
  <conditions ambient="25" velocity="1" flow="+x"/>
  <pcb size="40 40 1.6">
    <layer name="top" thickness="0.035" coverage="0"/>
    <layer name="bottom" thickness="0.035" coverage="1"/>
    <pour layer="top" centre="20 20" size="10 10"/>
  </pcb>
  <component name="U1" centre="20 20" size="4 4 1" power="0.7" junction-to-tab="5" junction-to-case="40"/>
</board>
