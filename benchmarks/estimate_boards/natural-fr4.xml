<?xml version="1.0" encoding="UTF-8"?>
<!-- Plastic packages, one above the other, on an upright board without copper. -->
<board version="1" name="natural-fr4" units="mm">
  <conditions ambient="25" gravity="-x"/>
  <pcb name="PCB" size="90 60 1.6" in-plane="0.3" through-plane="0.3"/>
  <component name="U1" centre="25 30" size="24 24 3" power="0.7" material="mould-compound"/>
  <component name="U2" centre="65 30" size="10 10 2" power="0.15" material="mould-compound"/>
</board>
