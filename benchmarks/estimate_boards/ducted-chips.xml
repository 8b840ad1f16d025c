<?xml version="1.0" encoding="UTF-8"?>
<!-- A card in a narrow duct, with parts on both faces. -->
<board version="1" name="ducted-chips" units="mm">
  <conditions ambient="25" velocity="0.8" flow="+x" gravity="-z"/>
  <duct corner="-10 -2 -6" size="120 54 18"/>
  <pcb name="PCB" size="100 50 1.6" in-plane="12" through-plane="0.3"/>
  <component name="U1" centre="22 25" size="20 20 3" power="1.5"/>
  <component name="U2" centre="75 25" size="16 16 3" power="1"/>
  <component name="U3" centre="50 25" size="10 10 1.5" power="0.5" side="bottom"/>
</board>
