"""k_e in a form that the solver applies. No stock option sets a zone's conductivity, and alphat is overwritten."""

from typing import Any

from compactgen.geometry import Vector
from compactgen.physics.air import air
from compactgen_openfoam.dictionary import entries, value
from compactgen_openfoam.entries import (
    CMU,
    FROZEN_PRANDTL,
    FROZEN_TURBULENCE,
    MOLAR_MASS,
    NO_EDDIES,
    frozen_k,
    thermo_type,
)
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.zones import set_fields

FROZEN_NOTE = (
    "The flow is laminar. The turbulence model is switched off, and only carries the blocks' conductivity:\n"
    f"k_e = k_air + rho cp {CMU} k^2 / (epsilon Prt). Wall functions would silently undo it."
)


def write_conductivity(contents: Contents) -> None:
    if contents.dialect == "com-v2312":
        _write_zone_mixture(contents)
    else:
        _write_frozen_diffusivity(contents)


def write_field(
    contents: Contents, name: str, units: str, amount: float | Vector, kind: str, note: str = ""
) -> None:
    """A uniform field that fits any mesh: every patch without a constraint gets the condition `kind`."""
    uniform = f"uniform {value(amount)}"
    patches = entries({'".*"': {"type": kind, "value": uniform}}, "    ")
    boundary = f'boundaryField\n{{\n    #includeEtc "caseDicts/setConstraintTypes"\n{patches}}}\n'
    field = entries({"dimensions": f"[{units} 0 0 0]", "internalField": uniform})
    contents.write(
        name, note, field, boundary, kind="volVectorField" if isinstance(amount, tuple) else "volScalarField"
    )


def _write_zone_mixture(contents: Contents) -> None:
    film = contents.film

    def mixture(conductivity: float) -> dict[str, Any]:
        return {
            "specie": {"molWeight": MOLAR_MASS},
            "thermodynamics": {"Cp": film.specific_heat, "Hf": 0},
            "transport": {"mu": film.viscosity, "Pr": film.viscosity * film.specific_heat / conductivity},
        }

    zones = {"none": mixture(film.conductivity), '".*"': mixture(film.conductivity)}
    zones |= {sink.load.in_air.name: mixture(sink.block.k_e) for sink in contents.conducting}
    properties = {
        "thermoType": thermo_type("heRhoThermo", "const", "perfectGas", "pureZoneMixture"),
        "mixture": zones,
    }
    note = f"Air at {film.temperature:.1f} K, the blocks' film temperature. In a block, Pr = mu Cp / k_e."
    note += (
        "\nA cell takes the entry of its last zone, so a zone that you add over a block needs that block's entry."
    )
    contents.write("conductivity/constant/thermophysicalProperties", note, entries(properties))


def _write_frozen_diffusivity(contents: Contents) -> None:
    regions = [
        (sink.load.in_air, {"k": frozen_k(_added_diffusivity(contents, sink))}) for sink in contents.conducting
    ]
    contents.write(
        "conductivity/setFieldsDict", FROZEN_NOTE, set_fields({"k": NO_EDDIES}, regions, contents.dialect)
    )
    write_field(contents, "conductivity/0/k", "0 2 -2 0", NO_EDDIES, "zeroGradient", FROZEN_NOTE)
    write_field(contents, "conductivity/0/epsilon", "0 2 -3 0", 1, "zeroGradient")
    write_field(contents, "conductivity/0/nut", "0 2 -1 0", 0, "calculated")
    write_field(contents, "conductivity/0/alphat", "1 -1 -1 0", 0, "calculated")
    for name, model in frozen_models(contents).items():
        contents.write(f"conductivity/constant/{name}", FROZEN_NOTE, entries(model))


def frozen_models(contents: Contents) -> dict[str, dict[str, Any]]:
    """The entries that switch the turbulence model off, by their file in `constant`."""
    if not contents.org:
        return {"turbulenceProperties": FROZEN_TURBULENCE}
    return {
        "momentumTransport": {"simulationType": "RAS", "RAS": {"model": "kEpsilon", "turbulence": "off"}},
        "thermophysicalTransport": {"RAS": {"model": "eddyDiffusivity", "Prt": FROZEN_PRANDTL}},
    }


def film_density(contents: Contents, sink: Sink) -> float:
    return air((sink.part.temperature + sink.part.air_temperature) / 2, contents.model.conditions.pressure).density


def _added_diffusivity(contents: Contents, sink: Sink) -> float:
    """openfoam.com takes the density once, at the start; openfoam.org takes the local one at every step."""
    density = film_density(contents, sink) if contents.org else contents.start.density
    return max(sink.block.k_e - contents.film.conductivity, 0.0) / (density * contents.film.specific_heat)
