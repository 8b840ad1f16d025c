<?xml version="1.0" encoding="UTF-8"?>
<!-- A board with little copper in a stream, with a tall part ahead of two chips. -->
<board version="1" name="forced-chips" units="mm">
  <conditions ambient="25" velocity="1" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="100 60 1.6" in-plane="5" through-plane="0.3"/>
  <component name="L1" centre="20 30" size="12 12 8" power="0.7"/>
  <component name="U1" centre="50 30" size="20 20 2" power="1.2"/>
  <component name="U2" centre="82 30" size="10 10 1.5" power="0.4"/>
</board>
