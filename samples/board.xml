<?xml version="1.0" encoding="UTF-8"?>
<!-- A small board in a stream of 1 m/s. The second sink stands in the wake of the first. -->
<board version="1" name="board" units="mm">
  <conditions ambient="25" velocity="1" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="120 80 1.6" in-plane="25" through-plane="0.35"/>

  <component name="U1" centre="32 30" size="20 20 2" power="6"/>
  <component name="U2" centre="86 30" size="20 20 2" power="4"/>
  <component name="U3" centre="32 66" size="14 10 2" power="0.5" junction-to-case="8" junction-to-board="12"/>
  <component name="U4" centre="86 66" size="14 10 2" power="0.4"/>

  <plate-fin-sink name="HS1" on="U1" base="36 36 3" fins="8" thickness="1" height="15"
                  material="aluminium" contact-resistance="0.3"/>
  <plate-fin-sink name="HS2" on="U2" base="36 36 3" fins="8" thickness="1" height="15"
                  material="aluminium" contact-resistance="0.3"/>
</board>
