"""Applies the physics to recognised parts: their heat flow, air flow and blocks."""
