"""Pieces of a surface, to integrate over."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from compactgen.spatial.surfaces.triangles import Floats, area_vectors, centroids, lengths


@dataclass(frozen=True, eq=False)
class Facets:
    """A piece of negative area takes back one that is buried."""

    centres: Floats
    normals: Floats
    areas: Floats

    @classmethod
    def of(cls, corners: Floats) -> Facets:
        vectors = area_vectors(corners)
        areas = lengths(vectors)
        return cls(centroids(corners), vectors / np.maximum(areas, 1e-300)[:, None], areas)

    def __add__(self, other: Facets) -> Facets:
        pairs = (self.centres, other.centres), (self.normals, other.normals), (self.areas, other.areas)
        return Facets(*map(np.concatenate, pairs))

    def __getitem__(self, chosen: ArrayLike) -> Facets:
        index = np.asarray(chosen)
        return Facets(self.centres[index], self.normals[index], self.areas[index])

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    def volume(self, floor: float = 0.0) -> float:
        """What the facets enclose above z = floor."""
        return float(self.areas @ ((self.centres[:, 2] - floor) * self.normals[:, 2]))

    def footprint(self) -> float:
        """The area of the plane z = constant that closes the facets from below."""
        return float(self.areas @ self.normals[:, 2])

    def walls(self, axis: int) -> float:
        """The integral, along an axis, of the perimeter of the sections across it."""
        return float(self.areas @ np.sqrt(np.maximum(1 - self.normals[:, axis] ** 2, 0)))
