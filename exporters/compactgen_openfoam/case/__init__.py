"""Whole conjugate cases of a compact model, with its blocks or with its fins resolved."""

from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.results import CaseResult, PartResult, run_case
from compactgen_openfoam.case.solution import Solution
from compactgen_openfoam.case.writing import describe, numerics_files, write_case

__all__ = ["Case", "CaseResult", "PartResult", "Solution", "describe", "numerics_files", "run_case", "write_case"]
