<?xml version="1.0" encoding="UTF-8"?>
<!-- Tall parts on an upright board with little copper, at 3,000 m. -->
<board version="1" name="natural-tall" units="mm">
  <conditions ambient="15" pressure="70000" gravity="-x"/>
  <pcb name="PCB" size="110 60 1.6" in-plane="3" through-plane="0.3"/>
  <component name="T1" centre="22 30" size="22 22 16" power="1"/>
  <component name="U1" centre="58 30" size="14 14 2" power="0.35"/>
  <component name="L1" centre="90 30" size="12 12 10" power="0.3"/>
</board>
