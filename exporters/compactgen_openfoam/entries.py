"""Dictionary entries of openfoam.com that the property files and the whole cases share."""

from typing import Any

from compactgen.physics.air import GAS_CONSTANT
from compactgen_openfoam.drag import cell_selection

MOLAR_MASS = 8314.47 / GAS_CONSTANT  # of air, with OpenFOAM's molar gas constant

# A laminar fluid takes k_e as an eddy diffusivity that is never updated. With this turbulent Prandtl
# number, the eddy viscosity that comes with it is negligible.
CMU = 0.09
FROZEN_PRANDTL = 1e-8
NO_EDDIES = 1e-15  # the k of plain air


def frozen_turbulence(prandtl: float = FROZEN_PRANDTL) -> dict[str, Any]:
    model = {"RASModel": "kEpsilon", "turbulence": "off", "kEpsilonCoeffs": {"Cmu": CMU, "Prt": prandtl}}
    return {"simulationType": "RAS", "RAS": model}


FROZEN_TURBULENCE = frozen_turbulence()

SCHEMES: dict[str, Any] = {
    "ddtSchemes": {"default": "steadyState"},
    "gradSchemes": {"default": "Gauss linear"},
    "divSchemes": {"default": "none"},
    "laplacianSchemes": {"default": "Gauss harmonic uncorrected"},
    "interpolationSchemes": {"default": "linear"},
    "snGradSchemes": {"default": "uncorrected"},
}


def steady_controls(solver: str, iterations: int, write_format: str) -> dict[str, Any]:
    """The start of a controlDict that writes its last iteration only."""
    return {
        "application": solver,
        "startFrom": "startTime",
        "startTime": 0,
        "stopAt": "endTime",
        "endTime": iterations,
        "deltaT": 1,
        "writeControl": "timeStep",
        "writeInterval": iterations,
        "writeFormat": write_format,
        "writePrecision": 12,
    }


def frozen_k(diffusivity: Any, prandtl: float = FROZEN_PRANDTL) -> Any:
    """The k that, with epsilon = 1, adds this thermal diffusivity in m2/s, Cmu k^2 / Prt; a float or an array."""
    return (diffusivity * prandtl / CMU) ** 0.5 + NO_EDDIES


def thermo_type(kind: str, transport: str, state: str, mixture: str = "pureMixture") -> dict[str, str]:
    """Constant properties, solved for the enthalpy."""
    return {
        "type": kind,
        "mixture": mixture,
        "transport": transport,
        "thermo": "hConst",
        "equationOfState": state,
        "specie": "specie",
        "energy": "sensibleEnthalpy",
    }


def solid_mixture(kappa: Any, specific_heat: float) -> dict[str, Any]:
    """The density is nominal: it does not bear on a steady case."""
    return {
        "specie": {"molWeight": 50},
        "transport": {"kappa": kappa},
        "thermodynamics": {"Cp": specific_heat, "Hf": 0, "Tref": 0},
        "equationOfState": {"rho": 2000},
    }


def semi_implicit(zone: str, mode: str, field: str, explicit: Any, implicit: float) -> dict[str, Any]:
    """The source `explicit` + `implicit` times the field, for the whole zone or for each of its cubic metres."""
    return {
        "type": f"{'vector' if field == 'U' else 'scalar'}SemiImplicitSource",
        **cell_selection(zone, "com-v1912"),
        "volumeMode": mode,
        "injectionRateSuSp": {field: (explicit, implicit)},
    }
