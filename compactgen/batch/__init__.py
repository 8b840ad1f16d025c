"""Many models in one run: a folder for each, and one summary."""
