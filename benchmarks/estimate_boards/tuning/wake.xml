<?xml version="1.0" encoding="UTF-8"?>
<board version="1" name="wake" units="mm">
  <conditions ambient="25" velocity="0.7" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="130 50 1.6" in-plane="8" through-plane="1"/>
  <plate-fin-sink name="HS1" centre="30 25" base="25 22 2" fins="4" thickness="1.5" height="16" material="aluminium" power="2"/>
  <plate-fin-sink name="HS2" centre="90 25" base="25 22 2" fins="4" thickness="1.5" height="16" material="aluminium" power="1.5"/>
</board>
