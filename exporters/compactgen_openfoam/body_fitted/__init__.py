"""Detailed cases on a mesh that snappyHexMesh fits to the parts' true surfaces."""

from compactgen_openfoam.body_fitted.choice import needs_body_fitted_mesh, write_resolved_case
from compactgen_openfoam.body_fitted.writing import BodyFittedCase, write_body_fitted_case

__all__ = ["BodyFittedCase", "needs_body_fitted_mesh", "write_body_fitted_case", "write_resolved_case"]
