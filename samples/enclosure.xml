<?xml version="1.0" encoding="UTF-8"?>
<!-- An upright board in a sealed box that stands in still air. -->
<board version="1" name="enclosure" units="mm">
  <conditions ambient="25" gravity="-y"/>
  <enclosure name="box" corner="-10 -10 -20" size="120 120 50"/>
  <pcb name="PCB" size="100 100 1.6" in-plane="25" through-plane="0.35"/>

  <component name="U1" centre="50 35" size="20 20 2" power="2"/>
  <component name="U2" centre="50 80" size="14 10 2" power="0.5"/>
  <plate-fin-sink name="HS1" on="U1" base="40 40 3" fins="5" thickness="1.5" height="15" along="+y"
                  material="aluminium" contact-resistance="0.3"/>
</board>
