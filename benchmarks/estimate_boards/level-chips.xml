<?xml version="1.0" encoding="UTF-8"?>
<!-- A level board in still air, which lies outside META. -->
<board version="1" name="level-chips" units="mm">
  <conditions ambient="25" gravity="-z"/>
  <pcb name="PCB" size="80 60 1.6" in-plane="20" through-plane="0.35"/>
  <component name="U1" centre="40 30" size="20 20 3" power="1.5"/>
  <component name="U2" centre="40 30" size="10 10 2" power="0.4" side="bottom"/>
</board>
