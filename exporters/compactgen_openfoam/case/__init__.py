"""Whole conjugate cases of a compact model, with its blocks or with its fins resolved."""

from compactgen_openfoam.case.air_region import NUMERICS
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.results import CaseResult, PartResult, run_case
from compactgen_openfoam.case.writing import describe, write_case

__all__ = ["NUMERICS", "Case", "CaseResult", "PartResult", "describe", "run_case", "write_case"]
