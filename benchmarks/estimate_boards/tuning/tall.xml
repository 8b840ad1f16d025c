<?xml version="1.0" encoding="UTF-8"?>
<board version="1" name="tall" units="mm">
  <conditions ambient="25" velocity="0.6" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="90 50 1.6" in-plane="10" through-plane="1"/>
  <component name="A" centre="30 25" size="10 16 10" power="0.8"/>
  <component name="B" centre="65 25" size="16 16 1.5" power="0.6"/>
</board>
