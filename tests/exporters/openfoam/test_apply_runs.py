"""What OpenFOAM makes of a case after `compactgen apply`, against the drag and heat that were meant."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compactgen.blocks.two_temperature import two_temperature_block
from compactgen.geometry import Box, vector
from compactgen.model import FlowResistance
from compactgen.options import Options
from compactgen.pipeline import convert
from compactgen.support.resources import SAMPLES
from compactgen_openfoam.apply import apply, undo
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.mesh_files import read_mesh
from compactgen_openfoam.dictionary import write
from compactgen_openfoam.properties import write_com_v1912
from own_cases import AMBIENT, DENSITY, MU, carried_off, duct, edit, foam, latest, pressure_drop, snapshot

pytestmark = pytest.mark.openfoam

ACROSS_X = ((0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))


@cache
def ducted(**options):
    """A block from (0, 0, 4) to (60, 50, 29) mm, for 30 W and 2 m/s along x."""
    return convert(SAMPLES / "ducted.xml", Options(**options))


def with_block(model, **changes):
    (part,) = model.parts
    return replace(model, parts=(replace(part, block=replace(part.block, **changes)),))


def meant_drop(block, speed=2.0):
    return (MU * block.darcy[0] + DENSITY * block.forchheimer[0] * speed / 2) * speed * block.box.size[0]


def shroud(folder, start=-0.055, width=0.017, cells=(1, 4), floor=0.004, side=0.05, **settings):
    count = round(0.17 / width)
    return duct(
        folder / "case", (start, 0, floor), (start + count * width, side, 0.029), (count, *cells), **settings
    )


def only(resistance):
    return replace(ducted(), parts=(), flow_resistances=(resistance,))


def grille(x, loss):
    return only(FlowResistance(name="g", box=Box((x, 0, 0), (0.05, 0.025, 0), ACROSS_X), forchheimer=(0, 0, loss)))


@pytest.mark.parametrize(("start", "captured"), [(-0.055, 68 / 60), (-0.062, 51 / 60)])
@pytest.mark.parametrize(
    "drag", [{}, {"darcy": (2e6,) * 3, "forchheimer": (400.0,) * 3}], ids=["plates", "dense pins"]
)
def test_an_unaligned_block_has_its_pressure_drop(tmp_path, start, captured, drag):
    model, case = with_block(ducted(power=1.0), **drag), shroud(tmp_path, start)
    applied = apply(model, case, run=True)
    assert applied.blocks[0].captured == pytest.approx(captured)
    assert pressure_drop(case) == pytest.approx(meant_drop(model.parts[0].block), rel=0.03)


@pytest.mark.parametrize("block", ["matched", "two-temperature"])
@pytest.mark.parametrize("floor", [0.004, 0.0], ids=["on the wall", "base in the air"])
def test_a_sink_gives_its_heat_once_at_the_predicted_temperature(tmp_path, block, floor):
    model = ducted(block=block)
    case = shroud(tmp_path, -0.031, 0.008, (2, 7), floor, speed=2 * 0.025 / (0.029 - floor), writeFormat="binary")
    before = snapshot(case)
    solved = apply(model, case, run=True).solved
    (sink,) = solved.parts
    assert solved.settled
    assert carried_off(case) == pytest.approx(30, rel=0.01)
    assert sink.temperature - AMBIENT == pytest.approx(model.parts[0].temperature - AMBIENT, rel=0.12)
    assert sink.air_flow == pytest.approx(2 * 0.05 * 0.025, rel=0.04)
    assert "Mesh OK" in foam(case, "checkMesh -constant" + " -region fins" * (block != "matched"))
    undo(case)
    assert snapshot(case) == before


def test_one_two_temperature_block_serves_another_speed(tmp_path):
    slow = ducted(block="two-temperature", velocity=0.5, power=10.0)
    (sink,) = apply(slow, shroud(tmp_path, -0.031, 0.008, (2, 6), speed=6.0), run=True).solved.parts
    fast = ducted(block="two-temperature", velocity=6.0, power=10.0).parts[0]
    assert sink.temperature - AMBIENT == pytest.approx(fast.temperature - AMBIENT, rel=0.1)


def test_a_two_temperature_case_restarts_and_decomposes(tmp_path):
    case = shroud(tmp_path, steps=3, startFrom="latestTime")
    apply(ducted(block="two-temperature"), case, run=True)
    edit(case / "system/controlDict", r"endTime +3", "endTime 6")
    write(
        case / "system/decomposeParDict", {"numberOfSubdomains": 2, "method": "simple", "coeffs": {"n": (2, 1, 1)}}
    )
    foam(case, "chtMultiRegionSimpleFoam && decomposePar -allRegions")
    assert (case / "processor1/6/fins/blockRow").is_file()


def test_air_that_a_fan_blows_onto_the_tips_cools_as_it_does_resolved_fins(tmp_path):
    """The fan's face is the top of the mesh, and the air leaves by both ends of the channels."""
    model = ducted(block="two-temperature", flow=(0, 0, -1), ducted=False)
    case = duct(tmp_path, (0, 0, 0.004), (0.06, 0.05, 0.029), (12, 1, 8), kinds={"z1": "patch"}, steps=200)
    edit(case / "0/U", r"x0\n", "z1\n")
    edit(case / "0/U", r"(?s)(z1.*?)\(2 0 0\)", r"\1(0 0 -2)")
    edit(case / "0/U", r"internalField .*", "internalField uniform (0 0 0);")
    edit(case / "0/T", "x0", "z1")
    for name in ("U", "p_rgh"):
        edit(case / "0" / name, "x1", '"x."')
    (sink,) = apply(model, case, run=True).solved.parts
    resolved = 0.623  # K/W, by `compactgen verify block samples/ducted.xml --flow=-z --open --coarse`
    assert (sink.temperature - AMBIENT) / 30 == pytest.approx(resolved, rel=0.12)


def test_heat_crosses_a_still_block_by_its_k_e_whatever_the_cells(tmp_path):
    model = ducted(power=3.0)
    case = duct(tmp_path, (0.002, 0, 0.004), (0.06, 0.05, 0.029), (4, 4, 5), speed=0.0, steps=70)
    edit(case / "0/T", r"x0", "z1")
    edit(case / "0/T", r"internalField .*", "internalField uniform 340;")
    applied = apply(model, case, run=True)
    (sink,), block = applied.solved.parts, model.parts[0].block
    # The lid keeps the air's conductivity over its half cell, so the rise is taken to that cell's centre.
    lid = np.mean(latest(case, "T").internal_field[-16:])
    assert sink.temperature - lid == pytest.approx(3 * 0.0225 / (block.k_e * 0.06 * 0.05), rel=0.02)
    assert sink.k_e == pytest.approx(applied.blocks[0].k_e, rel=1e-3)


@pytest.mark.parametrize(("kind", "side", "share"), [("symmetryPlane", 0.025, 0.5), ("empty", 0.005, 0.1)])
def test_a_half_or_a_slice_gets_its_share_of_the_heat(tmp_path, kind, side, share):
    kinds = {"y1": kind} | ({"y0": kind} if kind == "empty" else {})
    case = shroud(tmp_path, side=side, kinds=kinds)
    assert apply(ducted(), case, run=True).blocks[0].share == pytest.approx(share)
    assert carried_off(case) == pytest.approx(30 * share, rel=0.01)
    assert pressure_drop(case) == pytest.approx(meant_drop(ducted().parts[0].block), rel=0.05)


@pytest.mark.parametrize("block", ["matched", "two-temperature"])
def test_a_held_sink_gives_the_predicted_heat(tmp_path, block):
    model, case = ducted(block=block, surface_temperature=330.0), shroud(tmp_path, -0.031, 0.008, (1, 7))
    assert apply(model, case, run=True).solved.parts[0].temperature == pytest.approx(330)
    assert carried_off(case) == pytest.approx(model.parts[0].heat, rel=0.12)


@pytest.mark.parametrize("block", ["matched", "two-temperature"])
def test_a_board_gives_all_its_heat_to_the_air(tmp_path, block):
    model = convert(SAMPLES / "board.xml", Options(block=block))
    (x0, y0, _), (x1, y1, top) = model.boards[0].box.bounds()
    case = duct(tmp_path / "case", (x0 - 0.02, y0, top), (x1 + 0.02, y1, top + 0.035), (22, 12, 7), steps=150)
    applied = apply(model, case, run=True)
    assert [part.name for part in applied.solved.parts] == ["HS1", "HS2"]
    radiated = sum(item.radiated for item in (*model.parts, *model.maps))
    supplied = sum(item.power for item in (*model.parts, *model.boards))
    assert carried_off(case) == pytest.approx(supplied - radiated, rel=0.02)


def test_a_restart_with_uneven_walls_zones_and_compression_is_kept_whole(tmp_path):
    case = shroud(tmp_path, floor=0.0, cells=(2, 7), steps=20, startFrom="latestTime", writeCompression="on")
    zone = "{ name cut; type faceSet; action new; source boxToFace; box (0.01 -1 -1) (0.13 1 0.005); }"
    write(
        case / "system/topoSetDict",
        {"actions": [zone, "{ name cut; type faceZoneSet; action new; source setToFaceZone; faceSet cut; }"]},
    )
    foam(case, "topoSet && buoyantSimpleFoam")

    def places():
        files = CaseFiles(case)
        files.undoing.files.clear()
        zones = files.document("constant/polyMesh/faceZones")
        labels = zones.encoding.read(
            zones.value_of(zones.find(("cut", "faceLabels"))), len("List<label>"), "label"
        )[0]
        return read_mesh(files, "constant/polyMesh").face_centres[labels]

    edit(case / "system/controlDict", r"endTime +20", "endTime 200")
    before, faces = snapshot(case), places()
    assert apply(ducted(), case, run=True).solved.settled
    assert places() == pytest.approx(faces)
    assert carried_off(case) == pytest.approx(30, rel=0.01)
    undo(case)
    assert snapshot(case) == before


def test_a_run_sets_earlier_results_aside_and_undo_brings_them_back(tmp_path):
    case = shroud(tmp_path, steps=5)
    foam(case, "buoyantSimpleFoam > log.buoyantSimpleFoam")
    before = snapshot(case)
    apply(ducted(), case, run=True)
    apply(ducted(power=3.0), case, run=True)
    undo(case)
    assert snapshot(case) == before


@pytest.mark.parametrize(
    ("x", "loss", "cells", "grading"),
    [
        (0.0231, 4, 10, 1),
        (0.02, 40, 10, 1),
        (0.0231, 0.5, 50, 1),
        (0.0231, 4, 10, 10),
        (0, 4, 10, 1),
        (0.1, 4, 10, 1),
    ],
)
def test_a_grille_gives_its_loss_on_any_mesh(tmp_path, x, loss, cells, grading):
    case = duct(tmp_path, (0, 0, 0), (0.1, 0.05, 0.025), (cells, 2, 1), grading=(grading, 1, 1), steps=200)
    assert apply(grille(x, loss), case, run=True).flow_resistances[0].cells == 4
    assert pressure_drop(case) == pytest.approx(loss * DENSITY * 2, rel=0.05)


def test_a_porous_volume_between_two_rows_of_centres_keeps_its_loss(tmp_path):
    case = duct(tmp_path, (0, 0, 0), (0.1, 0.05, 0.025), (10, 2, 1), steps=200)
    apply(
        only(FlowResistance(name="mat", box=Box((0.028, 0, 0), (0.003, 0.05, 0.025)), darcy=(1e8,) * 3)),
        case,
        run=True,
    )
    assert pressure_drop(case) == pytest.approx(MU * 1e8 * 2 * 0.003, rel=0.05)


@pytest.mark.parametrize(("x", "cells"), [(0.0231, 10), (0.0231, 25), (0.02, 100), (0.0, 20)])
def test_the_written_files_give_a_grilles_loss_too(tmp_path, x, cells):
    case = duct(tmp_path / "case", (0, 0, 0), (0.1, 0.05, 0.025), (cells, 2, 2), steps=200)
    write_com_v1912(replace(grille(x, 4.0), domain=Box((0, 0, 0), (0.1, 0.05, 0.025))), tmp_path)
    (tmp_path / "openfoam").rename(case / "compactgen")
    (case / "constant/fvOptions").write_text((case / "compactgen/fvOptions").read_text())
    steps = [
        line
        for line in (case / "compactgen/README.md").read_text().split("## 2")[0].split("\n")
        if line[:4] == "    "
    ]
    foam(case, " && ".join([*steps, "buoyantSimpleFoam"]))
    assert pressure_drop(case) == pytest.approx(4 * DENSITY * 2, rel=0.08)


SNAPPY = """\
castellatedMesh true; addLayers false; mergeTolerance 1e-6;
geometry {
    fine { type searchableBox; min (0.012 -1 -1); max (0.04 0.02 1); }
    dent { type searchableSphere; centre (-0.04 0 0.004); radius 0.006; }
}
castellatedMeshControls {
    maxLocalCells 100000; maxGlobalCells 100000; minRefinementCells 0; nCellsBetweenLevels 1; features ();
    refinementSurfaces { dent { level (1 1); } } refinementRegions { fine { mode inside; levels ((1 1)); } }
    resolveFeatureAngle 30; locationInMesh (0.0811 0.0312 0.0213); allowFreeStandingZoneFaces true;
}
snapControls { nSmoothPatch 1; tolerance 2; nSolveIter 5; nRelaxIter 3; }
addLayersControls { }
meshQualityControls { #includeEtc "caseDicts/meshQualityDict"
    nSmoothScale 4; errorReduction 0.75; minVol 1e-20; }
"""


@pytest.mark.parametrize(("block", "snap"), [("matched", "true"), ("two-temperature", "false")])
def test_a_binary_mesh_of_snappyhexmesh_takes_a_block_and_a_grille(tmp_path, block, snap):
    """Debian's buoyant solvers cannot solve a snapped mesh, so that one goes to rhoSimpleFoam."""
    case = shroud(tmp_path, -0.062, 0.0085, (6, 4), writeFormat="binary", steps=250)
    write(case / "system/snappyHexMeshDict", {})
    with (case / "system/snappyHexMeshDict").open("a") as dictionary:
        dictionary.write(f"{SNAPPY}snap {snap};")
    foam(
        case, "snappyHexMesh -overwrite && postProcess -func writeCellVolumes && postProcess -func writeCellCentres"
    )
    mesh = read_mesh(CaseFiles(case), "constant/polyMesh")
    assert mesh.volumes == pytest.approx(latest(case, "V").internal_field, rel=1e-6)
    assert mesh.centres == pytest.approx(latest(case, "C").internal_field, abs=1e-9)
    screen = FlowResistance(name="g", box=Box((0.03, 0, 0.004), (0.05, 0.025, 0), ACROSS_X), forchheimer=(0, 0, 2))
    model = replace(ducted(block=block, power=5.0), flow_resistances=(screen,))
    if snap == "true":
        foam(
            case,
            "mv 0/p_rgh 0/p && sed -i s/p_rgh/p/ 0/p system/fvSolution && sed -i s/buoyant/rho/ system/controlDict",
        )
    (sink,) = apply(model, case, run=True).solved.parts
    assert carried_off(case) == pytest.approx(5, rel=0.02)
    assert sink.temperature - AMBIENT == pytest.approx(model.parts[0].temperature - AMBIENT, rel=0.12)
    drop = pressure_drop(case, "p" if snap == "true" else "p_rgh")
    assert drop == pytest.approx(
        meant_drop(model.parts[0].block, 2.0 * 0.05 / model.parts[0].block.box.size[1]) + 2 * DENSITY * 2, rel=0.08
    )


def test_a_tilted_sink_in_mid_air_keeps_its_volume_and_its_heat(tmp_path):
    turn = Rotation.from_rotvec((0.5, 0.15, 0.2))

    def turned(box):
        return Box(vector(turn.apply(box.origin)), box.size, tuple(map(vector, turn.apply(box.axes))))

    (part,) = (model := ducted(block="two-temperature")).parts
    moved = replace(part.block, box=turned(part.block.box), solid_fins=tuple(map(turned, part.block.solid_fins)))
    part = replace(part, block=moved, fins=replace(part.fins, base=turned(part.fins.base)))
    case = duct(tmp_path / "case", (-0.03, -0.025, -0.02), (0.11, 0.07, 0.06), (18, 12, 10), steps=120)
    applied = apply(replace(model, parts=(part,)), case, run=True)
    assert applied.blocks[0].captured == pytest.approx(1, abs=0.06)
    assert carried_off(case) == pytest.approx(30, rel=0.03)
    assert "Mesh OK" in foam(case, "checkMesh -constant")


def test_a_radial_sink_is_a_ring_about_its_core(tmp_path):
    (part,) = (model := ducted(block="two-temperature")).parts
    box, core = Box((0, 0, 0), (0.03, 0.08, 0.08)), Box((0, 0.025, 0.025), (0.03, 0.03, 0.03))
    fins = replace(part.fins, type="radial", count=40, gap=0.0033, height=0.025, box=box, base=core)
    part = replace(part, fins=fins, block=two_temperature_block(fins, 200.0))
    kinds = {"y1": "symmetryPlane", "z1": "symmetryPlane"}
    case = duct(tmp_path / "case", (-0.03, 0, 0), (0.07, 0.04, 0.04), (13, 10, 10), kinds=kinds, steps=120)
    applied = apply(replace(model, parts=(part,)), case, run=True)
    assert (applied.blocks[0].share, applied.blocks[0].captured) == pytest.approx((0.25, 1), abs=0.05)
    assert carried_off(case) == pytest.approx(30 / 4, rel=0.02)
    # No sink gives off more than the air that passes it can carry.
    (sink,) = applied.solved.parts
    assert sink.air_flow < 2 * math.pi / 4 * 0.08**2
    assert sink.temperature - AMBIENT > 30 / (DENSITY * 1007 * sink.air_flow)
