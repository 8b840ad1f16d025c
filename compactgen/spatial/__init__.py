"""Boxes, frames, contacts, fin arrays and triangle surfaces."""
