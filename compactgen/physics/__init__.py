"""Pure functions on numbers and arrays, in SI units."""
