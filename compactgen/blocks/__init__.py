"""From a sink to its porous block, and k_e."""
