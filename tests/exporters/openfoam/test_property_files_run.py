"""The files of `convert`, put into a real OpenFOAM case by the steps of their own note, and measured there."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box, vector
from compactgen.options import Options
from compactgen.output.storage import load_compact
from compactgen.pipeline import convert, inspect
from compactgen.support.resources import SAMPLES
from compactgen_openfoam.entries import solid_mixture, thermo_type
from compactgen_openfoam.properties import write_com_v1912
from user_case import AMBIENT, PRESSURE, UserCase, fixed

pytestmark = pytest.mark.openfoam

DENSITY = PRESSURE * 28.96 / (8314.47 * AMBIENT)
ZONES, CONDUCTIVITY = "compactgen/topoSetDict", "conductivity"
HOSTILE = [
    "a b",
    "a$b",
    'a"b',
    "a{b};",
    "#a//b /*",
    "a\nb",
    "K\u00fchler \u6563\u70ed",
    "none",
    "FoamFile",
    "7",
    "A B",
    "a_block",
]


def turned(box, by=(0.4, -0.9, 0.6)):
    turn = Rotation.from_rotvec(by)
    return Box(vector(turn.apply(box.origin)), box.size, tuple(map(vector, turn.apply(box.axes))))


def adopted(model, tmp_path, region=""):
    write_com_v1912(model, tmp_path / "out")
    return UserCase(tmp_path / "case", region).adopt(tmp_path / "out")


def column(case, box, axis, iterations):
    """A row of cells along one axis: 25 of air, 100 in the block, 25 of air."""
    lines, cells = [[0, side] for side in box.size], [[1], [1], [1]]
    lines[axis], cells[axis] = np.array([-0.25, 0, 1, 1.25]) * box.size[axis], [25, 100, 25]
    case.mesh(box, lines, cells, iterations)


def duct(case, box, below=0.0, iterations=150):
    """A shroud tight on the block, with room for the base if `below` is its thickness."""
    length, width, height = box.size
    heights, counts = ([-below, 0, height], [2, 12]) if below else ([0, height], [12])
    case.mesh(box, [np.array([-1, 0, 1, 2]) * length, [0, width], heights], [[8, 16, 8], [1], counts], iterations)


def conductivity_in(case, box, solver="buoyantSimpleFoam"):
    """The same heat crosses the air and the block, so their gradients are as their conductivities' inverses."""
    case.follow(ZONES, CONDUCTIVITY)
    case.run(solver)
    steps = np.diff(case.cells("T"))
    return case.conductivity * steps[:24].mean() / steps[25:124].mean()


def written_drop(case, block, axis, speed):
    return (
        (case.mu * block.darcy[axis] + DENSITY * block.forchheimer[axis] * speed / 2) * speed * block.box.size[axis]
    )


@pytest.fixture(scope="module")
def extrusion(shared, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("extrusion") / "out"
    file = shared / "public-files/heatsinks/kicad_Heatsink_125x35x50mm_3xFixationM3.stl"
    result = run(
        "convert", file, "--units", "mm", "--power", 10, "--target", "com-v1912", "--no-report", "-o", folder
    )
    assert result.exit_code == 0, result.output
    return folder, load_compact(folder / "compact.json").parts[0].block


@pytest.fixture(scope="module")
def ducted():
    return convert(SAMPLES / "ducted.xml")


def test_the_zone_conducts_as_written(extrusion, tmp_path):
    folder, block = extrusion
    case = UserCase(tmp_path).adopt(folder)
    column(case, block.box, 0, 5)
    case.air("conjugate/fvOptions", temperatures={"x0": fixed(AMBIENT), "x1": fixed(AMBIENT + 60)})
    measured = conductivity_in(case, block.box)
    print(f"k_e: written {block.k_e:.5g}, measured {measured:.5g}")
    assert block.k_e > 3 * case.conductivity
    assert measured == pytest.approx(block.k_e, rel=0.02)


@pytest.mark.parametrize(("axis", "speed"), [(0, 0.1), (0, 3.0), (1, 0.1)])
def test_the_zone_drops_the_pressure_as_written(extrusion, tmp_path, axis, speed):
    folder, block = extrusion
    case = UserCase(tmp_path).adopt(folder)
    column(case, block.box, axis, 300)
    case.air("conjugate/fvOptions", inlet="xyz"[axis] + "0", velocity=speed * np.array(block.box.axes[axis]))
    case.follow(ZONES, CONDUCTIVITY)
    case.run("buoyantSimpleFoam")
    written = written_drop(case, block, axis, speed)
    measured = case.cells("p_rgh")[0] - PRESSURE
    print(f"pressure drop along axis {axis} at {speed} m/s: written {written:.5g}, measured {measured:.5g}")
    assert measured == pytest.approx(written, rel=0.02)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_turned_block_has_each_drag_along_its_own_axis(ducted, tmp_path, axis):
    (part,) = ducted.parts
    block = replace(part.block, box=turned(part.block.box), darcy=(1e6, 3e6, 9e6), forchheimer=(90.0, 30.0, 10.0))
    case = adopted(replace(ducted, parts=(replace(part, block=block),)), tmp_path)
    column(case, block.box, axis, 200)
    case.air("conjugate/fvOptions", inlet="xyz"[axis] + "0", velocity=block.box.axes[axis], boussinesq=True)
    case.write("constant/transportProperties", {"transportModel": "Newtonian", "nu": case.mu / DENSITY})
    case.follow(ZONES)
    case.run("mv 0/p_rgh 0/p && sed -i s/p_rgh/p/ 0/p system/fvSolution && simpleFoam")
    assert DENSITY * case.cells("p")[0] == pytest.approx(written_drop(case, block, axis, 1.0), rel=0.02)


def test_a_boussinesq_solver_takes_k_e_and_the_heat(ducted, tmp_path):
    block = ducted.parts[0].block
    case = adopted(ducted, tmp_path)
    column(case, block.box, 0, 60)
    stated = dict(re.findall(r"`(Prt|nu|Pr) (\S+)`", case.note))
    case.write(
        "constant/transportProperties", {"transportModel": "Newtonian", "beta": 0, "TRef": AMBIENT, **stated}
    )
    solver = "sed -i 's/1 -1 -1 0/0 2 -1 0/' 0/alphat && buoyantBoussinesqSimpleFoam"
    case.air("conjugate/fvOptions", temperatures={"x0": fixed(AMBIENT), "x1": fixed(AMBIENT + 60)}, boussinesq=True)
    assert conductivity_in(case, block.box, solver) == pytest.approx(block.k_e, rel=0.02)
    case.air("fvOptions", inlet="x0", velocity=(2, 0, 0), boussinesq=True)
    case.follow(CONDUCTIVITY)
    case.run(solver)
    assert DENSITY * case.carried_off("x1") == pytest.approx(30, rel=0.01)


def test_heat_through_the_base_crosses_the_block_by_k_e(tmp_path):
    model = convert(SAMPLES / "ducted.xml", Options(power=3.0, emissivity=0.9))
    (part,) = model.parts
    upright = (0, math.pi / 2, 0)
    block = replace(part.block, box=turned(part.block.box, upright))
    part = replace(part, block=block, fins=replace(part.fins, base=turned(part.fins.base, upright)))
    case = adopted(replace(model, parts=(part,)), tmp_path)
    case.mesh(block.box, [[0, side] for side in block.box.size], [[2], [2], [10]], 10)
    case.air("walls/fvOptions", temperatures={"z1": fixed(AMBIENT), case.include_line("walls/T"): ""})
    case.follow(ZONES, "walls/", CONDUCTIVITY)
    case.run("buoyantSimpleFoam")
    rise = np.mean(case.result("T").boundary_field["sink_wall"].value) - AMBIENT
    length, width, height = block.box.size
    assert part.radiated > 0.01
    assert rise == pytest.approx((3.0 - part.radiated) * height / (block.k_e * length * width), rel=0.005)


def test_a_conjugate_case_heats_the_base_and_the_air_carries_that_off(ducted, tmp_path):
    (part,) = ducted.parts
    case = adopted(ducted, tmp_path)
    duct(case, part.block.box, below=part.fins.base.size[2])
    # The user's own regions: the base, and the air without the cells beside the base.
    steps = [
        ("air", "boxToCell", "box (-1 -1 0.004) (1 1 1)"),
        ("base", "boxToCell", "box (0 -1 -1) (0.06 1 0.004)"),
    ]
    actions = [
        f"{{ name {name}; type cellZoneSet; action new; source {source}; {keys}; }}" for name, source, keys in steps
    ]
    case.write("system/topoSetDict", {"actions": actions})
    case.run(
        "topoSet && splitMeshRegions -cellZones -overwrite && cp system/fv* system/air && cp system/fv* system/base"
    )
    case.run("sed -i 's/PBiCGStab/PCG/; s/DILU/DIC/' system/base/fvSolution")
    case.region = "air"
    coupled = {
        "type": "compressible::turbulentTemperatureCoupledBaffleMixed",
        "Tnbr": "T",
        "value": f"uniform {AMBIENT}",
    }
    case.air(
        "conjugate/fvOptions",
        inlet="x0",
        velocity=(2, 0, 0),
        temperatures={"air_to_base": coupled | {"kappaMethod": "fluidThermo"}},
    )
    case.write("constant/regionProperties", {"regions": "(fluid (air) solid (base))"}, region="")
    case.field(
        "T",
        "0 0 0 1",
        part.temperature,
        "zeroGradient",
        {"base_to_air": coupled | {"kappaMethod": "solidThermo"}},
        "base",
    )
    case.field("p", "1 -1 -2 0", PRESSURE, "calculated", region="base")
    solid = {"thermoType": thermo_type("heSolidThermo", "constIso", "rhoConst"), "mixture": solid_mixture(200, 900)}
    case.write("constant/thermophysicalProperties", solid, region="base")
    case.include("constant/fvOptions", "conjugate/solid/fvOptions", "base")
    # As the note says for several regions.
    case.note = re.sub(r"(?m)^    (topoSet|setFields) -dict", r"    \1 -region air -dict", case.note)
    case.note = re.sub(r"(?m)^(    cp .* (0|constant))$", r"\1/air", case.note).replace("YOUR_SOLID", "base")
    case.follow(ZONES, "conjugate/solid", CONDUCTIVITY)
    case.run("chtMultiRegionSimpleFoam")
    assert case.carried_off("x1") == pytest.approx(30, rel=0.02)
    rise = case.cells("T", "base").mean() - AMBIENT
    print(f"conjugate rise {rise:.4g}, predicted {part.temperature - AMBIENT:.4g}")
    assert rise == pytest.approx(part.temperature - AMBIENT, rel=0.15)


@pytest.mark.parametrize("held", [False, True])
def test_the_fin_region_runs_as_written(tmp_path, held):
    options = Options(block="two-temperature", surface_temperature=AMBIENT + 30 if held else None)
    model = convert(SAMPLES / "ducted.xml", options)
    (part,) = model.parts
    case = adopted(model, tmp_path, "air")
    duct(case, part.block.box, iterations=60)
    case.air("fvOptions", inlet="x0", velocity=(2, 0, 0))
    case.write("constant/regionProperties", {"regions": "(fluid (air) solid (fins))"}, region="")
    case.follow(ZONES, "fins")
    case.run("chtMultiRegionSimpleFoam")
    in_base = case.cells("betavSolid", "fins") > 0.99 * part.conductivity
    heat, rise = case.carried_off("x1"), case.cells("T", "fins")[in_base].mean() - AMBIENT
    print(f"two-temperature {heat:.4g} W, {rise / heat:.4g} K/W, predicted {part.resistance:.4g}")
    assert (rise if held else heat) == pytest.approx(30, rel=0.01)
    assert rise / heat == pytest.approx(part.resistance, rel=0.15)


def test_a_board_with_hostile_names_gives_all_its_heat_to_the_air_once(tmp_path):
    layout = inspect(SAMPLES / "board.xml")
    parts = [replace(part, name=name) for part, name in zip(layout.parts, HOSTILE, strict=False)]
    boards = [replace(board, name=HOSTILE[0]) for board in layout.boards]
    model = convert(replace(layout, parts=tuple(parts), boards=tuple(boards)))
    case = adopted(model, tmp_path)
    box = model.boards[0].box
    length, width, _ = box.size
    case.mesh(box, [[-length, 1.5 * length], [-0.2 * width, 1.2 * width], [-0.02, 0.06]], [[20], [8], [8]], 60)
    case.air("fvOptions", inlet="x0", velocity=box.axes[0])
    case.follow(ZONES, CONDUCTIVITY)
    case.run("buoyantSimpleFoam")
    radiated = sum(item.radiated for item in (*model.parts, *model.maps))
    supplied = sum(item.power for item in (*model.parts, *model.boards))
    assert case.carried_off("x1") == pytest.approx(supplied - radiated, rel=0.01)


def test_hostile_names_give_distinct_zones(ducted, tmp_path):
    case = adopted(replace(ducted, parts=tuple(replace(ducted.parts[0], name=name) for name in HOSTILE)), tmp_path)
    column(case, ducted.parts[0].block.box, 0, 60)
    case.air("fvOptions", inlet="x0", velocity=(10, 0, 0))
    case.follow(ZONES)
    log = case.run("buoyantSimpleFoam")
    assert len({zone.lower() for zone in re.findall(r"selecting cells using cellZone (\S+)", log)}) == len(HOSTILE)
    assert case.carried_off("x1") == pytest.approx(30 * len(HOSTILE), rel=0.01)


def test_a_turned_ring_has_its_volume_and_its_core_a_patch(ducted, tmp_path):
    (part,) = ducted.parts
    box, core = turned(Box((0, 0, 0), (0.03, 0.08, 0.08))), turned(Box((0, 0.025, 0.025), (0.03, 0.03, 0.03)))
    fins = replace(part.fins, type="radial", height=0.025, box=box, base=core)
    part = replace(part, fins=fins, block=replace(part.block, box=box, core_diameter=0.03))
    case = adopted(replace(ducted, parts=(part,)), tmp_path)
    case.mesh(box, [[-0.03, 0.06], [0, 0.08], [0, 0.08]], [[3], [48], [48]], 1)
    case.run('topoSet -dict "$PWD/compactgen/conjugate/solid/topoSetDict"')
    case.write("system/topoSetDict", {"actions": ["{ name sink_solid; type cellSet; action invert; }"]})
    case.run("topoSet && subsetMesh sink_solid -patch x0 -overwrite")
    case.follow(ZONES, "walls/")
    log = case.run("checkMesh")
    volume = float(re.search(r"sink_block +\d+ +\d+ +(\S+)", log)[1])
    assert volume == pytest.approx(math.pi / 4 * (0.08**2 - 0.03**2) * 0.03, rel=0.01)
    assert int(re.search(r"sink_wall +(\d+)", log)[1]) == 4 * 18  # the steps around a circle 18 cells wide
