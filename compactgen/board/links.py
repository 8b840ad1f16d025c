"""Conductances between the nodes of a network."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from compactgen.spatial.boxes import Floats, Indices

LEAST_RESISTANCE = 1e-5  # K/W; keeps the matrix well conditioned


@dataclass(frozen=True, eq=False)
class Links:
    """Conductances in W/K between pairs of nodes. Some may be negative, but together they only carry heat down."""

    first: Indices
    second: Indices
    conductance: Floats

    def flows(self, rise: Floats) -> Floats:
        """The heat in W from each link's first node to its second."""
        return self.conductance * (rise[self.first] - rise[self.second])

    def outflow(self, rise: Floats) -> Floats:
        """The heat in W that each node conducts away."""
        flows = self.flows(rise)
        return np.subtract(np.bincount(self.first, flows, len(rise)), np.bincount(self.second, flows, len(rise)))

    def entries(self) -> tuple[Indices, Indices, Floats]:
        """The rows, columns and values of the symmetric matrix that gives `outflow`; repeated places add up."""
        ends = np.concatenate([self.first, self.second])
        both = np.tile(self.conductance, 2)
        diagonal = np.bincount(ends, both)
        every = np.arange(len(diagonal))
        rows, columns = np.concatenate([ends, every]), np.concatenate([self.second, self.first, every])
        return rows, columns, np.concatenate([-both, diagonal])


@dataclass(frozen=True, eq=False)
class Conduction(Links):
    """All the links of an assembly."""

    mounted: Indices  # for each link, the part whose heat it takes into a board; the number of parts for none
    parts: int

    @classmethod
    def of(cls, within: Iterable[Links], mounts: Iterable[Links], owner: Indices, parts: int) -> Conduction:
        """`mounts` lead into boards; `owner` gives each node's part, or `parts` for a board's node."""
        inner, outer = joined(within), joined(mounts)
        whole = joined([inner, outer])
        mounted = np.concatenate([np.full(len(inner.first), parts), owner[outer.first]])
        return cls(whole.first, whole.second, whole.conductance, mounted, parts)

    def to_board(self, rise: Floats) -> Floats:
        """The heat in W that each part conducts into boards."""
        return np.bincount(self.mounted, self.flows(rise), self.parts + 1)[: self.parts].astype(float)


def joined(several: Iterable[Links]) -> Links:
    """All of them as one."""
    links = [Links(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0)), *several]
    return Links(
        np.concatenate([link.first for link in links]),
        np.concatenate([link.second for link in links]),
        np.concatenate([link.conductance for link in links]),
    )


def to_mean(node: int, others: Indices, weights: Floats, conductance: float) -> Links:
    """From a node to the weighted mean temperature of others, which get its heat in those shares.

    The negative links among the others take away the short cut that the node would give them.
    """
    i, j = np.nonzero(others[:, None] < others)
    first, second = np.concatenate([np.full(len(others), node), others[i]]), np.concatenate([others, others[j]])
    return Links(first, second, conductance * np.concatenate([weights, -weights[i] * weights[j]]))
