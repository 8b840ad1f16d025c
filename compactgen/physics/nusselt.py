"""The form that all natural-convection correlations of Brucker, Ressler and Majdalani (2003) share."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

# A float, or an array of them. Formulas on `Real` use operators alone, so that floats stay quick.
Real: TypeAlias = Any

Parameter = Literal["tilt", "diameter_ratio", "compactness"]

N = 9 / 16  # the exponent of the Prandtl function; the paper's Table 1 prints 1/16
ASSUMED: dict[Parameter, float] = {"tilt": 0.0, "diameter_ratio": 0.05, "compactness": math.sqrt(math.pi)}


@dataclass(frozen=True, kw_only=True)
class Correlation:
    """Nu^(1/q) = a0 + a1 Gr^r (Ra^m (1 + (a2 / Pr)^n)^p)^(1/q), with n = 9/16 and p = -m / n.

    q is 1 in the laminar form (Eq. 17) and 2 in the form for all Ra (Eq. 41). Without a2 there is no
    Prandtl function (Eq. 3), and without a0 either this is a power law (Eq. 2). r is 0 but in one row.
    """

    id: str
    a0: float = 0.0
    a1: float
    a2: float = 0.0
    m: float
    q: int = 1
    r: float = 0.0
    length: str = "L"  # what the Nusselt and Rayleigh numbers are based on
    area: str = "A"  # what U refers to
    rayleigh: tuple[float, float] = (0.0, 1e13)  # where the source sets no limit, the end of the measured data
    lowest_prandtl: float = 0.0
    source: str = ""
    note: str = ""
    parameters: tuple[Parameter, ...] = ()  # see `for_body`
    film_weight: float = 0.5  # properties are taken this far from the ambient toward the surface temperature

    @property
    def p(self) -> float:
        return -self.m / N if self.a2 else 0.0

    def nusselt(self, grashof: Real, prandtl: Real) -> Real:
        """The mean Nusselt number on `length`.

        >>> round(Correlation(id="plate", a0=0.68, a1=0.67, a2=0.492, m=1 / 4).nusselt(1e6, 0.71), 2)
        15.61
        """
        buoyancy = (grashof * prandtl) ** self.m * (1 + (self.a2 / prandtl) ** N) ** self.p
        return (self.a0 + self.a1 * grashof**self.r * buoyancy ** (1 / self.q)) ** self.q

    def for_body(
        self,
        tilt: float = ASSUMED["tilt"],
        diameter_ratio: float = ASSUMED["diameter_ratio"],
        compactness: float = ASSUMED["compactness"],
    ) -> Correlation:
        """The row with the constants of one body, where they depend on its `parameters`.

        `tilt` is the angle in degrees between the vertical and a plate's plane or a cylinder's axis,
        `diameter_ratio` a cylinder's diameter over its length, and `compactness` A^1.5 / (6 V).
        The Grashof number stays that of full gravity.
        """
        angle = math.radians(tilt)
        if "diameter_ratio" in self.parameters:
            a1 = (self.a1 + 0.11 * math.sin(angle) ** 0.8) * diameter_ratio ** (3 * self.r)
            critical = self.rayleigh[0] + 1.1e9 * math.tan(angle)
            return replace(self, a1=a1, rayleigh=(critical, self.rayleigh[1]), parameters=())
        if "tilt" in self.parameters:
            cosine = math.cos(angle)
            rayleigh = (self.rayleigh[0] / cosine, self.rayleigh[1] / cosine)
            return replace(self, a1=self.a1 * cosine ** (self.m / self.q), rayleigh=rayleigh, parameters=())
        if "compactness" in self.parameters:
            return replace(self, a0=compactness, parameters=())
        return self
