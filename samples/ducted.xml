<?xml version="1.0" encoding="UTF-8"?>
<!-- A sink in a tight shroud: all the air passes between its fins. -->
<board version="1" name="ducted" units="mm">
  <conditions ambient="25" velocity="2" flow="+x" ducted="true"/>
  <plate-fin-sink name="sink" base="60 50 4" fins="13" thickness="1" height="25"
                  material="aluminium" power="30"/>
</board>
