"""OpenFOAM property files, whole cases, and the runner."""
