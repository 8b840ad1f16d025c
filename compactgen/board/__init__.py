"""Board temperatures without CFD, after Culham, Yovanovich and Lee (1995)."""

from compactgen.board.estimate import estimate_board
from compactgen.board.result import Balance, Estimate, PartEstimate

__all__ = ["Balance", "Estimate", "PartEstimate", "estimate_board"]
