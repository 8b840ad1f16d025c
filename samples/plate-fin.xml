<?xml version="1.0" encoding="UTF-8"?>
<!-- An extruded sink on a wall in still air, with its channels upright. -->
<board version="1" name="plate-fin" units="mm">
  <conditions ambient="25" gravity="-z"/>
  <plate-fin-sink name="sink" base="60 50 4" fins="7" thickness="1.5" height="25"
                  up="+x" along="+z" material="aluminium" power="6"/>
</board>
