<?xml version="1.0" encoding="UTF-8"?>
<!-- A sink of 5 x 5 square pins on a wall in still air. -->
<board version="1" name="pin-fin" units="mm">
  <conditions ambient="25" gravity="-z"/>
  <pin-fin-sink name="sink" base="60 50 4" rows="5" columns="5" thickness="4" height="25"
                up="+x" along="+z" material="aluminium" power="5"/>
</board>
