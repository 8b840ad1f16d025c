<?xml version="1.0" encoding="UTF-8"?>
<board version="1" name="flat" units="mm">
  <conditions ambient="25" velocity="2" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="90 50 1.6" in-plane="10" through-plane="1"/>
  <component name="A" centre="30 25" size="20 20 2" power="2"/>
  <component name="B" centre="65 25" size="16 16 3" power="1"/>
</board>
