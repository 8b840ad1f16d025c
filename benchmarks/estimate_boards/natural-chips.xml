<?xml version="1.0" encoding="UTF-8"?>
<!-- An upright board in still air, with a small hot part and a part on its back. -->
<board version="1" name="natural-chips" units="mm">
  <conditions ambient="25" gravity="-x"/>
  <pcb name="PCB" size="100 70 1.6" in-plane="20" through-plane="0.35"/>
  <component name="U1" centre="22 35" size="20 20 2" power="1.5"/>
  <component name="U2" centre="52 35" size="6 6 1" power="0.4"/>
  <component name="U3" centre="80 35" size="14 14 2" power="0.6" junction-to-case="10" junction-to-board="15"/>
  <component name="U4" centre="66 35" size="10 20 3" power="0.5" side="bottom"/>
</board>
