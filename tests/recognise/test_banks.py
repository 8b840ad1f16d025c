"""Fins wherever they are, against the dimensions that they were drawn with."""

import math
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from ht import fin_efficiency_Kern_Kraus
from manifold3d import Manifold
from scipy.integrate import solve_bvp

import coolers
from compactgen import Options, pipeline
from compactgen.physics.surfaces import fin_efficiency
from compactgen.rating.cores import stack_efficiencies
from solids import ASKEW, MM, block, layout_of, mesh_of, union

CAD = Path(__file__).parents[1] / "fixtures" / "cad"


@cache
def inspected(name, **options):
    return pipeline.inspect(CAD / f"{name}.stl.gz", Options(units="mm", **options))


def banks(layout):
    return [body.fins for body in layout.parts if body.fins]


def measures(fins, scale=1.0):
    return (fins.count, *(round(length / MM / scale, 2) for length in (fins.thickness, fins.gap, fins.height)))


def span(box, axis):
    return [round(edge[axis] / MM, 2) for edge in box.bounds()]


def shared_volume(one, other):
    (low, high), (first, last) = one.bounds(one.axes), other.bounds(one.axes)
    return np.maximum(np.minimum(high, last) - np.maximum(low, first), 0).prod()


def assert_nothing_is_covered(layout):
    blocks = [fins.box for fins in banks(layout)]
    solids = [body.fins.base if body.fins else body.box for body in layout.parts]
    for one, other in [*combinations(blocks, 2), *((one, other) for one in blocks for other in solids)]:
        assert shared_volume(one, other) < 1e-3 * one.volume


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("finned_cup", [(10, 4, 4, 9)]),
        ("side_fin_case", [(12, 4, 6, 16), (12, 4, 6, 16), (8, 2, 3, 20)]),
        ("tower", [(30, 0.5, 2, 90)]),
        ("stack", [(18, 0.5, 0.5, 28)]),
        ("both_faces", [(4, 1, 2, 2)] * 4),
        ("rails", [(15, 1.83, 2.67, 6)]),
        ("edge_bars", [(10, 2, 2, 6)]),
    ],
)
def test_each_bank_is_a_finned_part_whose_block_covers_nothing_else(name, expected):
    layout = inspected(name)
    assert [(fins.type, *measures(fins)) for fins in banks(layout)] == [("plate", *own) for own in expected]
    assert_nothing_is_covered(layout)


def test_banks_lie_where_they_were_drawn():
    (cup,), (tower,), (stack,) = (banks(inspected(name)) for name in ("finned_cup", "tower", "stack"))
    assert (span(cup.box, 2), span(tower.box, 2), span(tower.base, 2)) == ([50, 59], [35, 108], [0, 10])
    assert (tower.cores.count, tower.cores.section / MM**2) == (4, pytest.approx(4 * math.pi * 3**2, rel=0.02))
    assert (stack.cores.count, stack.cores.section / MM**2) == (1, pytest.approx(64, rel=1e-3))
    assert [span(body.box, 2) for body in inspected("stack").parts if not body.fins] == [[0, 1.5]]


@pytest.mark.parametrize(
    ("solid", "scale", "expected"),
    [
        (coolers.sealed_box, 1.0, [("plate", 12, 2, 3, 12)]),
        (coolers.pinned_cup, 0.3, [("pin", 49, 2.96, 4.04, 12)]),
        (coolers.ribbed_box, 2.5, [("plate", 12, 2, 3, 8)] * 3),
        (coolers.finned_bracket, 1.0, [("plate", 12, 2, 3, 25)]),
        (coolers.flat_tube, 1.0, [("plate", 8, 1, 7, 6)] * 2),
        (coolers.twin_tower, 1.0, [("plate", 20, 0.4, 2, 70)] * 2),
    ],
)
def test_turned_and_rescaled_coolers_keep_their_banks_and_their_volume(tmp_path, solid, scale, expected):
    drawn = solid()
    layout = layout_of(mesh_of(drawn, rotation=ASKEW, shift=(130, -40, 75), scale=scale), tmp_path)
    found = [(fins.type, *measures(fins, scale)) for fins in banks(layout)]
    assert found == [(kind, *(pytest.approx(value, abs=0.011) for value in own)) for kind, *own in expected]
    assert sum(body.volume for body in layout.parts) == pytest.approx(drawn.volume() * (MM * scale) ** 3, rel=0.02)
    assert_nothing_is_covered(layout)


def test_banks_on_slanted_faces_have_axes_of_their_own(tmp_path):
    shell = Manifold.cylinder(60, 30, 30, 6) - Manifold.cylinder(60, 27, 27, 6)
    fins = coolers.ribs(6, (12, 1.5, 60), 4.5, (25.5, -12, 0)).rotate((0, 0, 30))
    layout = layout_of(mesh_of(shell + union(fins.rotate((0, 0, 60 * i)) for i in range(6))), tmp_path)
    assert [measures(own) for own in banks(layout)] == [(6, 1.5, 3, round(37.5 - 15 * math.sqrt(3), 2))] * 6


def test_wavy_fins_on_a_housing_are_measured_as_an_irregular_bank(tmp_path):
    fins = coolers.wavy_fins()
    (found,) = banks(layout_of(mesh_of(coolers.cup() + fins), tmp_path))
    floor = found.box.size[0] * found.box.size[1] / MM**2 - 2 * fins.volume() / 12
    assert (found.type, found.count, span(found.box, 2), found.open_fraction[1]) == ("irregular", 12, [30, 42], 0)
    assert (1 - found.porosity) * found.box.volume / MM**3 == pytest.approx(fins.volume(), rel=0.03)
    assert found.wetted_area / MM**2 == pytest.approx(fins.surface_area() + floor, rel=0.03)
    assert found.hydraulic_diameter[0] / MM == pytest.approx(2 * 3.5, rel=0.2)


def test_a_plain_housing_is_no_sink_and_leaves_room_for_what_it_holds(tmp_path):
    housing, chip = coolers.cup(wall=1), block((10, 10, 2), (30, 20, 10))
    assert banks(layout_of(mesh_of(housing), tmp_path)) == []
    *walls, inside = layout_of(mesh_of(housing, chip), tmp_path).parts
    assert len(walls) == 5 and not any(shared_volume(wall.box, inside.box) for wall in walls)


def test_a_pedestal_that_carries_a_chip_is_kept(tmp_path):
    sink = block((70, 57, 3)) + coolers.ribs(12, (70, 2, 30), 5, (0, 0, 3)) + block((20, 20, 2), (25, 18, -2))
    (tmp_path / "a.stl").write_text(coolers.named_stl(HS=sink, CPU=block((15, 15, 1), (27, 20, -3))))
    found = pipeline.inspect(tmp_path / "a.stl", Options(units="mm")).parts
    assert [(body.name, span(body.box, 2)) for body in found[1:]] == [("HS/solid 1", [-2, 0]), ("CPU", [-3, -2])]


def test_growing_rails_change_the_temperature_by_small_steps(tmp_path):
    rises = []
    for height in (2, 4, 5, 6, 8):
        rails = union(block((70, 2, height + 3), (0, y, -height)) for y in (-10, 65))
        sink = block((70, 77, 3), (0, -10, 0)) + coolers.ribs(12, (70, 2, 8), 5, (0, 0, 3)) + rails
        mesh_of(sink).export(tmp_path / "a.stl")
        model = pipeline.convert(tmp_path / "a.stl", Options(units="mm", power=5, gravity=(-1, 0, 0)))
        rises.append(model.parts[0].temperature - model.conditions.ambient)
    steps = np.divide(rises[1:], rises[:-1])
    assert steps.min() > 0.8 and steps.max() < 1.1


@pytest.mark.parametrize("name", ["both_faces", "finned_cup", "stack"])
def test_a_divided_body_gets_its_power_once_and_every_piece_is_warmed(name):
    model = pipeline.convert(inspected(name, power=2.0))
    rises = [part.temperature - model.conditions.ambient for part in model.parts]
    assert sum(part.power for part in model.parts) == pytest.approx(2)
    assert min(rises) > 0.9 * max(rises)


def test_a_table_names_a_divided_body_or_one_of_its_pieces(tmp_path):
    (tmp_path / "parts.csv").write_text("reference,power,material\nCASE,6,copper\nCASE/solid 1,,steel\n")
    found = inspected("side_fin_case", parts=tmp_path / "parts.csv").parts
    stated = [(body.power, body.material.name) for body in found if body.piece_of == "CASE"]
    assert stated == [(pytest.approx(3), "copper")] * 2 + [(0, "steel"), (0, "copper")]


def test_a_housings_contact_resistance_lies_at_its_chip_and_not_between_its_pieces(tmp_path):
    drops = []
    for resistance in (0, 1):
        table = tmp_path / f"{resistance}.csv"
        table.write_text(f"reference,power,contact_resistance\nU1,5,\nCASE,,{resistance}\n")
        bank, *others = pipeline.convert(inspected("finned_cup", parts=table)).parts
        drops.append([part.temperature - bank.temperature for part in others])
    assert np.subtract(*drops[::-1]) == pytest.approx([0, 0, 0, 0, 5], abs=0.35)


def test_heat_pipes_take_the_place_of_a_towers_rods(tmp_path):
    (tmp_path / "parts.csv").write_text("reference,heat_pipe\nTOWER,0.4\n")
    air = {"power": 10.0, "velocity": 2.0, "flow": (1.0, 0.0, 0.0)}
    (rods,) = pipeline.convert(inspected("tower", **air)).parts
    (pipes,) = pipeline.convert(inspected("tower", parts=tmp_path / "parts.csv", **air)).parts
    assert abs(rods.fins.box.axes[0][0]) == pytest.approx(1)
    bare = 0.025 / (200 * rods.fins.cores.section)  # K/W of the rods below the stack alone
    assert rods.resistance - pipes.resistance > bare - 0.4 / 4 and pipes.resistance > 0.4 / 4
    assert ["solid rods" in " ".join(part.warnings) for part in (rods, pipes)] == [True, False]


def test_round_sheets_are_as_efficient_as_the_exact_circular_fin(tmp_path):
    discs = [Manifold.cylinder(0.5, 20, 20, 48).translate((0, 0, 12 + 3 * i)) for i in range(6)]
    drawn = union([Manifold.cylinder(30, 4, 4, 32), block((20, 20, 5), (-10, -10, 0)), *discs])
    (fins,) = banks(layout_of(mesh_of(drawn), tmp_path))
    exact = fin_efficiency_Kern_Kraus(8 * MM, 40 * MM, 0.5 * MM, 200, 50)
    assert exact < 0.9 and stack_efficiencies(fins, 200, 50 * fins.wetted_area)[0] == pytest.approx(exact, rel=0.02)


def test_a_stacks_efficiency_is_that_of_its_cores_differential_equation():
    (fins,) = banks(inspected("tower"))
    cores, isothermal = fins.cores, 4.0
    sheets = fin_efficiency(isothermal / fins.wetted_area, 200, fins.thickness / 2, cores.reach)
    rod, loss = 200 * cores.section, sheets * isothermal / fins.box.size[1]
    x = np.linspace(0, fins.box.size[1], 20)
    solution = solve_bvp(
        lambda _, y: np.array([y[1], loss / rod * y[0]]),
        lambda start, end: np.array([start[0] - cores.lead * start[1] - 1, end[1]]),
        x,
        np.zeros((2, len(x))),
    )
    assert stack_efficiencies(fins, 200, isothermal)[1] == pytest.approx(-rod * solution.y[1, 0] / isothermal, 1e-3)
