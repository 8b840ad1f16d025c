"""The air that reaches each part."""
