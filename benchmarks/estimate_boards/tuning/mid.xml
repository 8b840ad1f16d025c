<?xml version="1.0" encoding="UTF-8"?>
<board version="1" name="mid" units="mm">
  <conditions ambient="25" velocity="1.5" flow="+x" gravity="-z"/>
  <pcb name="PCB" size="90 50 1.6" in-plane="10" through-plane="1"/>
  <component name="A" centre="25 25" size="20 14 5" power="1.5"/>
  <component name="B" centre="60 25" size="10 10 5" power="0.7"/>
</board>
