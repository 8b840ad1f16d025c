"""A whole case without any solver's syntax: domain, grid, cells and sources."""
