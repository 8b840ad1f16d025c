<?xml version="1.0" encoding="UTF-8"?>
<!-- An upright board in still air, with a sink on a chip between two smaller parts. -->
<board version="1" name="natural-sink" units="mm">
  <conditions ambient="25" gravity="-x"/>
  <pcb name="PCB" size="100 70 1.6" in-plane="20" through-plane="0.35"/>
  <component name="U1" centre="48 35" size="20 20 2" power="4"/>
  <component name="U2" centre="14 35" size="10 10 2" power="0.5"/>
  <component name="U3" centre="85 35" size="10 10 2" power="0.3"/>
  <plate-fin-sink name="HS1" on="U1" base="40 40 3" fins="6" thickness="1.5" height="20" material="aluminium"/>
</board>
