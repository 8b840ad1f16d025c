<?xml version="1.0" encoding="UTF-8"?>
<!-- Two sinks in a row in an open stream, and a chip behind them. -->
<board version="1" name="forced-wake" units="mm">
  <conditions ambient="25" velocity="1" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="120 60 1.6" in-plane="20" through-plane="0.35"/>
  <component name="U1" centre="25 30" size="16 16 2" power="4"/>
  <component name="U2" centre="75 30" size="16 16 2" power="3"/>
  <component name="U3" centre="107 30" size="10 10 2" power="0.4"/>
  <plate-fin-sink name="HS1" on="U1" base="30 30 3" fins="6" thickness="1" height="14" material="aluminium"/>
  <plate-fin-sink name="HS2" on="U2" base="30 30 3" fins="6" thickness="1" height="14" material="aluminium"/>
</board>
