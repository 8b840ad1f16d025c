"""Replaces finned heat sinks by porous blocks for electronics-cooling CFD."""
