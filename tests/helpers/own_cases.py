"""Cases such as users have, for `compactgen apply`: a duct, and OpenFOAM's own tutorials."""

import gzip
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
from foamlib import FoamFieldFile

from compactgen_openfoam.dictionary import value, write
from compactgen_openfoam.installation import find_openfoam
from conftest import skip_outside_ci
from user_case import AMBIENT, PRESSURE, SIDES, fixed

TUTORIALS = Path("/usr/share/doc/openfoam-examples/examples/heatTransfer")
MU, CP, PRANDTL = 1.87e-5, 1007.0, 0.71
DENSITY = PRESSURE * 28.96 / (8314.47 * AMBIENT)


def foam(case, command):
    environment = find_openfoam().environment()
    done = subprocess.run(command, shell=True, cwd=case, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}\n{done.stdout[-600:]}\n{done.stderr[:1200]}"
    return done.stdout


def snapshot(folder):
    """Every file's bytes and mode, every link's target, and every folder."""
    return {
        str(path.relative_to(folder)): path.readlink()
        if path.is_symlink()
        else path.is_file() and (path.read_bytes(), path.stat().st_mode)
        for path in folder.rglob("*")
    }


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(encoding="latin-1"))
    assert count, (path, pattern)
    path.write_text(text, encoding="latin-1")


def tutorial(name, folder, **controls):
    if not (TUTORIALS / name).is_dir():
        skip_outside_ci("Debian's openfoam-examples is not installed")
    shutil.copytree(TUTORIALS / name, folder)
    for packed in folder.rglob("*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    for key, setting in controls.items():
        edit(folder / "system/controlDict", rf"(?m)^{key}\s.*;", f"{key} {setting};")
    return folder


def duct(
    folder, low, high, cells, *, speed=2.0, steps=300, grading=(1, 1, 1), kinds=None, sides="slip", **controls
):
    """Laminar, weightless air along x, from the patch x0 to x1, for buoyantSimpleFoam."""
    kinds = dict.fromkeys(SIDES, "wall") | {"x0": "patch", "x1": "patch"} | (kinds or {})
    (x0, y0, z0), (x1, y1, z1) = low, high
    files = {
        "system/blockMeshDict": {
            "vertices": [(x, y, z) for z in (z0, z1) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))],
            "blocks": [f"hex {value(range(8))} {value(cells)} simpleGrading {value(grading)}"],
            "boundary": [f"{name} {value({'type': kinds[name], 'faces': [face]})}" for name, face in SIDES.items()],
        },
        "system/controlDict": {
            **{"application": "buoyantSimpleFoam", "startFrom": "startTime", "startTime": 0, "stopAt": "endTime"},
            **{"endTime": steps, "deltaT": 1, "writeControl": "timeStep", "writeInterval": steps},
            **{"writePrecision": 12, **controls},
        },
        "system/fvSchemes": {
            "ddtSchemes": {"default": "steadyState"},
            "gradSchemes": {"default": "Gauss linear"},
            "divSchemes": {"default": "Gauss linear", '"div\\(phi,.*\\)"': "bounded Gauss upwind"},
            "laplacianSchemes": {"default": "Gauss linear corrected"},
            "interpolationSchemes": {"default": "linear"},
            "snGradSchemes": {"default": "corrected"},
        },
        "system/fvSolution": {
            "solvers": {
                "p_rgh": {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-12, "relTol": 0.01},
                '"(U|h)"': {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-12, "relTol": 0.01},
            },
            "SIMPLE": {"pRefCell": 0, "pRefValue": 0},
            "relaxationFactors": {"fields": {"p_rgh": 0.3}, "equations": {"U": 0.7}},
        },
        "constant/g": {"dimensions": "[0 1 -2 0 0 0 0]", "value": (0, 0, 0)},
        "constant/turbulenceProperties": {"simulationType": "laminar"},
        "constant/thermophysicalProperties": {
            "thermoType": {
                **{"type": "heRhoThermo", "mixture": "pureMixture", "transport": "const", "thermo": "hConst"},
                **{"equationOfState": "perfectGas", "specie": "specie", "energy": "sensibleEnthalpy"},
            },
            "mixture": {
                "specie": {"molWeight": 28.96},
                "thermodynamics": {"Cp": CP, "Hf": 0},
                "transport": {"mu": MU, "Pr": PRANDTL},
            },
        },
    }
    for name, data in files.items():
        write(folder / name, data, kind="uniformDimensionedVectorField" if name.endswith("/g") else "dictionary")
    for name, units, start, default, patches in (
        ("U", "0 1 -1 0", (speed, 0, 0), sides, {"x0": fixed((speed, 0, 0)), "x1": {"type": "zeroGradient"}}),
        ("T", "0 0 0 1", AMBIENT, "zeroGradient", {"x0": fixed(AMBIENT)}),
        ("p_rgh", "1 -1 -2 0", PRESSURE, "fixedFluxPressure", {"x1": fixed(PRESSURE)}),
        ("p", "1 -1 -2 0", PRESSURE, "calculated", {}),
    ):
        mirrors = {side: {"type": kind} for side, kind in kinds.items() if kind not in ("wall", "patch")}
        boundary = {'".*"': {"type": default, "value": "$internalField"}, **patches, **mirrors}
        field = {"dimensions": f"[{units} 0 0 0]", "internalField": f"uniform {value(start)}"}
        write(
            folder / "0" / name,
            field | {"boundaryField": boundary},
            kind=f"vol{'Vector' if name == 'U' else 'Scalar'}Field",
        )
    foam(folder, "blockMesh")
    return folder


def latest(case, name):
    """A field of the last time, as an independent parser reads it."""
    time = max((path for path in case.iterdir() if path.name.isdigit()), key=lambda path: int(path.name))
    return FoamFieldFile(next(path for path in (time / name, time / f"{name}.gz") if path.exists()))


def pressure_drop(case, field="p_rgh"):
    return float(np.mean(latest(case, field).boundary_field["x0"].value)) - PRESSURE


def carried_off(case, patch="x1", start=AMBIENT, specific_heat=CP, region=""):
    """The heat that leaves by a patch, as OpenFOAM sums it."""
    keys = {
        "type": "surfaceFieldValue",
        "libs": ['"libfieldFunctionObjects.so"'],
        "regionType": "patch",
        "name": patch,
    }
    keys |= {"operation": "weightedAverage", "weightField": "phi", "fields": ["T"], "writeFields": False}
    write(case.parent / "outflow", {"functions": {"outflow": keys | ({"region": region} if region else {})}})
    option = f"-region {region}" * bool(region)
    log = foam(case, f"postProcess {option} -latestTime -fields '(T phi)' -dict {case.parent}/outflow")
    flow = np.sum(latest(case, Path(region, "phi")).boundary_field[patch].value)
    return flow * specific_heat * (float(re.findall(rf"{patch}\) of T = (\S+)", log)[-1]) - start)
