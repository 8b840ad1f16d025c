"""A small OpenFOAM case such as a user might have, and the steps of the note that `convert` writes for it."""

import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from foamlib import FoamFieldFile

from compactgen_openfoam.dictionary import value, write
from compactgen_openfoam.installation import find_openfoam

SIDES = {
    "x0": (0, 4, 7, 3),
    "x1": (1, 2, 6, 5),
    "y0": (0, 1, 5, 4),
    "y1": (3, 7, 6, 2),
    "z0": (0, 3, 2, 1),
    "z1": (4, 5, 6, 7),
}
AMBIENT, PRESSURE = 298.15, 101325.0


def fixed(amount):
    return {"type": "fixedValue", "value": f"uniform {value(amount)}"}


@dataclass
class UserCase:
    """A box of air whose patches x0, x1, y0 ... lie along the axes of a block."""

    folder: Path
    region: str = ""

    def adopt(self, converted):
        shutil.copytree(converted / "openfoam", self.folder / "compactgen")
        self.note = (self.folder / "compactgen/README.md").read_text()
        self.mu, self.cp, self.prandtl = (
            float(re.search(rf"{key} = ([\d.e-]*\d)", self.note)[1]) for key in ("mu", "Cp", "Pr")
        )
        self.conductivity = self.mu * self.cp / self.prandtl
        return self

    def write(self, name, data, kind="dictionary", region=None):
        top, rest = name.split("/")
        path = self.folder / top / (self.region if region is None else region) / rest
        write(path, data, kind=kind)
        path.write_text(re.sub(r"(#include .*) ;", r"\1", path.read_text()))

    def mesh(self, box, lines, cells, iterations):
        """`lines` holds, for each axis of `box`, the positions between which `cells` are spaced evenly."""
        (x0, *_, x1), (y0, *_, y1), (z0, *_, z1) = lines
        corners = [(x, y, z) for z in (z0, z1) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
        grading = [
            [(step, n, 1) for step, n in zip(np.diff(at), counts, strict=True)]
            for at, counts in zip(lines, cells, strict=True)
        ]
        block = f"hex {value(range(8))} {value([sum(counts) for counts in cells])} simpleGrading {value(grading)}"
        boundary = [f"{name} {value({'type': 'wall', 'faces': [face]})}" for name, face in SIDES.items()]
        self.write(
            "system/blockMeshDict",
            {"vertices": box.to_world(corners).tolist(), "blocks": [block], "boundary": boundary},
        )
        control = {
            "startFrom": "startTime",
            "startTime": 0,
            "stopAt": "endTime",
            "endTime": iterations,
            "deltaT": 1,
        }
        control |= {"writeControl": "timeStep", "writeInterval": iterations, "writePrecision": 12}
        self.write("system/controlDict", control, region="")
        self.last = str(iterations)
        self._numerics()
        self.run("blockMesh" + f" -region {self.region}" * bool(self.region))

    def _numerics(self):
        schemes = {
            "ddtSchemes": {"default": "steadyState"},
            "gradSchemes": {"default": "Gauss linear"},
            "divSchemes": {"default": "Gauss linear", '"div\\(phi,.*\\)"': "bounded Gauss upwind"},
            "laplacianSchemes": {"default": "Gauss linear corrected"},
            "interpolationSchemes": {"default": "linear"},
            "snGradSchemes": {"default": "corrected"},
        }
        if advice := re.search(r'add `(".*?") (.*?);`', self.note):
            schemes["laplacianSchemes"][advice[1]] = advice[2]
        solution = {
            "solvers": {
                "p_rgh": {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-12, "relTol": 0.01},
                '"(U|h|T)"': {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-12, "relTol": 1e-3},
            },
            "SIMPLE": {"pRefCell": 0, "pRefValue": 0},
            "relaxationFactors": {"fields": {"p_rgh": 0.3}, "equations": {"U": 0.7}},
        }
        for region in {"", self.region}:
            self.write("system/fvSchemes", schemes, region=region)
            self.write("system/fvSolution", solution, region=region)

    def air(self, options, *, inlet=None, velocity=(0, 0, 0), temperatures=None, boussinesq=False):
        """Laminar, weightless air between frictionless walls, which leaves opposite the patch `inlet`."""
        outlet = inlet.replace("0", "1") if inlet else "y1"
        level, pressure_units = (0.0, "0 2 -2 0") if boussinesq else (PRESSURE, "1 -1 -2 0")
        through = {inlet: fixed(velocity), outlet: {"type": "zeroGradient"}} if inlet else {}
        self.field("U", "0 1 -1 0", velocity, "slip" if inlet else "noSlip", through)
        self.field(
            "T",
            "0 0 0 1",
            AMBIENT,
            "zeroGradient",
            ({inlet: fixed(AMBIENT)} if inlet else {}) | (temperatures or {}),
        )
        self.field("p_rgh", pressure_units, level, "zeroGradient", {outlet: fixed(level)})
        self.field("p", pressure_units, level, "calculated")
        self.write(
            "constant/g",
            {"dimensions": "[0 1 -2 0 0 0 0]", "value": (0, 0, 0)},
            "uniformDimensionedVectorField",
            "",
        )
        self.write("constant/turbulenceProperties", {"simulationType": "laminar"})
        kinds = {"type": "heRhoThermo", "mixture": "pureMixture", "transport": "const", "thermo": "hConst"}
        kinds |= {"equationOfState": "perfectGas", "specie": "specie", "energy": "sensibleEnthalpy"}
        mixture = {
            "specie": {"molWeight": 28.96},
            "thermodynamics": {"Cp": self.cp, "Hf": 0},
            "transport": {"mu": self.mu, "Pr": self.prandtl},
        }
        self.write("constant/thermophysicalProperties", {"thermoType": kinds, "mixture": mixture})
        self.include("constant/fvOptions", options)

    def field(self, name, units, start, default, patches=None, region=None):
        boundary = {'".*"': {"type": default, "value": f"uniform {value(start)}"}, **(patches or {})}
        data = {
            "dimensions": f"[{units} 0 0 0]",
            "internalField": f"uniform {value(start)}",
            "boundaryField": boundary,
        }
        self.write(f"0/{name}", data, "volVectorField" if name == "U" else "volScalarField", region)

    def include_line(self, path):
        line = f'#include "$FOAM_CASE/compactgen/{path}"'
        assert line in self.note
        return line

    def include(self, name, path, region=None):
        self.write(name, {self.include_line(path): ""}, region=region)

    def follow(self, *topics):
        """Runs the note's commands that hold one of these words, in the note's order."""
        commands = [
            line
            for line in self.note.splitlines()
            if line.startswith("    ") and any(word in line for word in topics)
        ]
        assert commands
        return "".join(map(self.run, commands))

    def run(self, command):
        environment = find_openfoam().environment()
        done = subprocess.run(command, shell=True, cwd=self.folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stdout[-400:]}\n{done.stderr[:800]}"
        return done.stdout

    def result(self, name, region=None):
        return FoamFieldFile(self.folder / self.last / (self.region if region is None else region) / name)

    def cells(self, name, region=None):
        return np.asarray(self.result(name, region).internal_field)

    def carried_off(self, outlet):
        """The heat in W that leaves through a patch, from the patch's mass flow and mean temperature."""
        flow = np.asarray(self.result("phi").boundary_field[outlet].value)
        option = f" -region {self.region}" * bool(self.region)
        self.write("system/outflow", {"functions": {"outflow": _weighted_mean(outlet, self.region)}}, region="")
        log = self.run(f"postProcess{option} -latestTime -fields '(T phi)' -dict \"$PWD/system/outflow\"")
        mean = float(re.findall(r"of T = (\S+)", log)[-1])
        return flow.sum() * self.cp * (mean - AMBIENT)


def _weighted_mean(patch, region):
    return {
        "type": "surfaceFieldValue",
        "libs": ['"libfieldFunctionObjects.so"'],
        **({"region": region} if region else {}),
        "regionType": "patch",
        "name": patch,
        "operation": "weightedAverage",
        "weightField": "phi",
        "fields": ["T"],
        "writeFields": False,
    }
