<?xml version="1.0" encoding="UTF-8"?>
<!-- A board in a card slot. The second sink stands in the wake of the first. -->
<board version="1" name="board" units="mm">
  <conditions ambient="25" velocity="1" flow="+x" gravity="-z"/>
  <duct corner="0 0 0" size="130 60 28"/>
  <pcb name="PCB" size="130 60 1.6" in-plane="25" through-plane="0.35"/>
  <component name="U1" centre="32 30" size="20 20 2" power="6"/>
  <component name="U2" centre="90 30" size="20 20 2" power="4"/>
  <plate-fin-sink name="front" on="U1" base="36 36 3" fins="8" thickness="1" height="15" material="aluminium"/>
  <plate-fin-sink name="rear" on="U2" base="36 36 3" fins="8" thickness="1" height="15" material="aluminium"/>
</board>
