"""OpenFOAM property files, whole cases, and the runner."""

import compactgen  # noqa: F401 (it forwards the module paths of earlier releases)
