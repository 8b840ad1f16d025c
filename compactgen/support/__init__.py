"""What every layer may use: wording, materials, shipped files, and the names of earlier releases."""
