"""Cases on a mesh that is fitted to the parts' true surfaces. Lengths are in mm."""

import subprocess
from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold

import solids
from boards import box, pcb
from compactgen import pipeline
from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.model import Conditions, Model, Part
from compactgen.spatial.fin_arrays import pin_fins
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen_openfoam.body_fitted import needs_body_fitted_mesh, write_body_fitted_case, write_resolved_case
from compactgen_openfoam.body_fitted.shells import sink_triangles
from compactgen_openfoam.case import run_case, write_case
from compactgen_openfoam.case.regions import PARTS
from compactgen_openfoam.case.solution import Solution
from whole_cases import METAL, SHROUD, converted, plates, volume

STILL = Conditions()


def given(geometry, conditions=SHROUD, boards=(), **fields):
    """The compact model and its source."""
    part = Part(name="sink", geometry=geometry, material=METAL, **(fields or {"power": 1.0}))
    source = Model(name="test", conditions=conditions, parts=(part,), boards=boards)
    return pipeline.convert(pipeline.prepare(source)), source


def surface(*pieces, rotation=None):
    mesh = solids.mesh_of(*pieces, rotation=rotation, scale=solids.MM)
    return Surface(np.array(mesh.vertices), np.array(mesh.faces, dtype=np.int64))


def pins(section="round"):
    return pin_fins(box((0, 0, 0), (14, 14, 2)), 2, 2, 3e-3, 8e-3, section=section)


def radial(count=8, thickness=1.5):
    return solids.radial_pieces(count, core=5, tip=14, thickness=thickness, length=10)


def write(model_and_source, folder, **options):
    model, source = model_and_source
    return write_resolved_case(model, folder, source, **options)


def test_only_boxes_that_follow_the_grid_keep_it():
    drilled = solids.plate_sink() - Manifold.cylinder(5, 3).translate((40, 5, 0))
    geometries = {
        "plates": plates().geometry,
        "square pins": pins("square"),
        "meshed plates": surface(solids.plate_sink()),
        "round pins": pins(),
        "tapered": surface(solids.tapered_sink(count=4)),
        "drilled": surface(drilled),
        "radial": surface(*radial()),
    }
    fitted = [name for name, geometry in geometries.items() if needs_body_fitted_mesh(*given(geometry, STILL))]
    assert fitted == ["round pins", "tapered", "drilled", "radial"]


def test_radial_fins_from_their_dimensions_have_the_solids_area_and_volume():
    (part,) = given(surface(*radial()), STILL)[0].parts
    corners, whole = sink_triangles("sink", part.fins), solids.union(radial())
    area, content = MeshSolid(corners, np.zeros(3), np.eye(3), 1e-6).totals
    assert (area * 1e6, content * 1e9) == pytest.approx((whole.surface_area(), whole.volume()), rel=0.02)


@pytest.mark.parametrize(("count", "share"), [(8, 0.25), (7, 0.5)])
def test_a_plane_of_symmetry_stays_only_where_the_true_fins_have_it(tmp_path, count, share):
    model, source = given(surface(*radial(count)), STILL)
    case = write((model, source), tmp_path / "fins")
    assert case.body_fitted
    assert case.scene.domain.share == share
    assert case.scene.domain.high == pytest.approx(write_case(model, tmp_path / "block").scene.domain.high)
    assert volume(case, case.regions[PARTS].cells) * 1e9 == pytest.approx(
        solids.union(radial(count)).volume(), rel=0.1
    )
    assert volume(case, case.sources[0].cells) * 1e9 == pytest.approx(np.pi * 5**2 * 10, rel=0.1)
    assert case.sources[0].watts == share


def test_lost_fins_and_too_many_cells_are_refused_before_anything_is_written(tmp_path):
    foils = [piece.rotate((0, 0, 22.5)) for piece in radial(8, 0.1)[1:]]
    model, _ = given(surface(*radial()), STILL)
    thin = model, given(surface(*radial(), *foils), STILL)[1]  # the cells are sized for the thick fins alone
    with pytest.raises(InputError, match=r"sink: its fins or gaps are too fine .* less wetted area"):
        write(thin, tmp_path / "case")
    with pytest.raises(InputError, match="cells, and the limit is"):
        write(thin, tmp_path / "case", refine=20)
    assert not (tmp_path / "case").exists()


def test_a_coarser_case_keeps_its_slanted_fins_whole(tmp_path):
    case = write(given(surface(*radial(12, 1.0)), STILL), tmp_path, refine=0.5)
    assert abs(case.bodies[0].stepped_errors()["wetted area"]) < 0.05


def test_irregular_fins_need_their_triangles(tmp_path):
    model, _ = given(plates().geometry)
    (part,) = model.parts
    with pytest.raises(InputError, match="mesh or STEP"):
        write_resolved_case(
            replace(model, parts=(replace(part, fins=replace(part.fins, type="irregular")),)), tmp_path
        )


@pytest.mark.parametrize(
    ("cause", "fields"),
    [
        ("a temperature is held fixed", {"surface_temperature": 330.0}),
        ("radiation is solved", {"power": 1.0, "emissivity": 0.8}),
        ("a board or another solid is orthotropic", {"boards": (pcb(),), "conditions": STILL}),
    ],
)
def test_what_one_region_cannot_hold_stays_stepped_and_says_so(tmp_path, cause, fields):
    case = write(given(pins(), **fields), tmp_path)
    assert not case.body_fitted
    assert any(f"stepped and not body-fitted, as {cause}" in warning for warning in case.warnings)


@pytest.mark.openfoam
def test_one_region_gives_what_the_conjugate_solver_gives_on_the_same_cells(tmp_path):
    model, _ = given(plates(count=4, base=(20, 13, 2), height=10).geometry)
    fitted = run_case(write_body_fitted_case(model, tmp_path / "fitted", refine=0.6))
    grid = run_case(write_case(model, tmp_path / "grid", detailed=True, refine=0.6))
    for quantity in ("resistance", "pressure_drop", "air_flow"):
        assert getattr(fitted, quantity) == pytest.approx(getattr(grid, quantity), rel=0.015)


@pytest.mark.openfoam
def test_a_round_bore_has_poiseuilles_friction(tmp_path):
    """The model lies askew, so its triangles must also be turned with it."""
    length, diameter, side = 60, 4, 6
    tube = solids.block((side, side, length), (-side / 2, -side / 2, 0)) - Manifold.cylinder(length, 2, 2, 96)
    along = tuple(solids.ASKEW.apply((0, 0, 1)).tolist())
    blown = Conditions(velocity=0.2, flow=along, ducted=True, gravity=(0.0, 0.0, 0.0))
    case = write(given(surface(tube, rotation=solids.ASKEW), blown, power=0.002), tmp_path, refine=1.6)
    run_case(case)
    assert case.mesh_errors()["sink"] == pytest.approx({"wetted area": 0, "volume": 0}, abs=0.01)
    scene, axis, film = case.scene, case.scene.domain.flow_axis, case.scene.regime.air
    solution = Solution(case)
    beside = np.flatnonzero(np.moveaxis(case.regions[PARTS].cells, axis, 0).any(axis=(1, 2)))
    stations = beside[[len(beside) // 2 - 1, len(beside) // 2 + 1]]
    apart = np.ptp(scene.grid.centres[axis][stations])
    pressures = [np.nanmean(solution.pressure.take(at, axis)) for at in stations]
    flow = 0.2 * (side * 1e-3) ** 2
    assert np.ptp(pressures) / apart == pytest.approx(
        128 * film.viscosity * flow / (np.pi * (diameter * 1e-3) ** 4), rel=0.05
    )


@pytest.mark.openfoam
def test_allrun_alone_meshes_round_pins(tmp_path):
    case = write(given(pins(), STILL), tmp_path / "a b", iterations=3)
    subprocess.run(["sh", "Allrun"], cwd=case.folder, check=True, capture_output=True)
    assert "Mesh OK" in (case.folder / "log.checkMesh").read_text()
    assert (case.folder / "3" / "T").is_file()
    assert case.mesh_errors()["sink"] == pytest.approx({"wetted area": 0, "volume": 0}, abs=0.015)


@pytest.mark.openfoam
def test_two_sinks_each_give_off_their_own_power(tmp_path):
    behind = pin_fins(box((20, 0, 0), (14, 14, 2)), 2, 2, 3e-3, 8e-3, section="round")
    first = Part(name="first", geometry=pins(), material=METAL, power=0.6)
    model = converted(first, replace(first, name="second", geometry=behind, power=0.3))
    result = run_case(write_resolved_case(model, tmp_path, refine=0.7))
    assert [part.heat for part in result.parts] == pytest.approx([0.6, 0.3], rel=1e-3)
    assert result.part("second").resistance > 1.2 * result.part("first").resistance
