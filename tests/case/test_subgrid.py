"""What stands in for fine cells in a board's compact case."""

from dataclasses import replace

import numpy as np
import pytest

from boards import BLOWN, LEVEL, chip, pcb, sink
from compactgen.case.cells import fill
from compactgen.case.constriction import Laminate, true_resistance
from compactgen.case.grid import Grid
from compactgen.case.scene import set_scene
from compactgen.case.subgrid import parted
from compactgen.case.wakes import Stirrer, eddy_viscosity, wall_distance
from compactgen.geometry import Box
from compactgen.model import Fan
from whole_cases import ALONG_X, converted


def test_a_square_on_a_thick_board_has_the_constriction_of_a_half_space():
    board, footprint = np.array([(-1.0, -1.0), (1.0, 1.0)]), np.array([(0.0, 0.0), (2e-3, 2e-3)])
    found = true_resistance(Laminate(20.0, 0.3, 0.1, 1e-6), board, footprint)
    assert found == pytest.approx(0.4347 / (2e-3 * (20 * 0.3) ** 0.5), rel=0.03)


def test_an_even_flux_off_centre_matches_the_double_series_of_a_cooled_plate():
    """A large contact resistance makes the flux even. The board is so long that only a stretch of it is solved."""
    k, kz, t, h, sides = 20.0, 0.35, 1.6e-3, 30.0, np.array([0.3, 0.05])
    footprint = np.array([(0.1, 0.004), (0.106, 0.008)])
    waves = [np.arange(count) * np.pi / side for count, side in zip((1500, 400), sides, strict=True)]
    weights = [
        np.where(w > 0, 2, 1) * (np.cos(w * (a + b) / 2) * np.sinc(w * (b - a) / 2 / np.pi)) ** 2
        for w, (a, b) in zip(waves, footprint.T, strict=True)
    ]
    decay = np.hypot(*np.ix_(*waves)) * np.sqrt(k / kz) + 1e-9
    inward = kz * decay * (kz * decay * np.tanh(decay * t) + h) / (kz * decay + h * np.tanh(decay * t))
    terms = np.outer(*weights) / (inward + h) / sides.prod()
    found = true_resistance(Laminate(k, kz, t, h), np.array([(0, 0), sides]), footprint, 1e5) - 1e5
    assert found == pytest.approx(terms.sum() - terms[0, 0], rel=0.03)


def test_small_parts_add_few_cells_and_do_not_conduct_across_a_gap():
    small = [chip(f"R{i}", 5 + 4.3 * i, 8 + 1.1 * i, (4, 4, 1), power=0.1) for i in range(20)]
    model = converted(
        *small,
        chip("U", 30, 50, power=2),
        sink("HS", 30, 50),
        conditions=BLOWN,
        boards=(pcb(),),
        block="two-temperature",
    )
    scene = set_scene(model, detailed=False, refine=1.0)
    cells = fill(scene)
    assert np.prod(scene.grid.shape) < 70_000 and not cells.buried
    numbers = [solid.number for solid in cells.solids if solid.owner.name.startswith("R")]
    left, right = cells.owner[:-1], cells.owner[1:]
    touching = np.isin(left, numbers) & np.isin(right, numbers) & (left != right)
    assert touching.any() and parted(scene, cells)[0][:-1][touching].all()
    assert not parted(scene, cells)[2].any()


def test_a_wake_mixes_only_behind_a_fast_enough_part_and_away_from_walls():
    grid = Grid((np.linspace(-0.05, 0.1, 76), np.linspace(-0.04, 0.04, 41), np.linspace(0, 0.04, 41)))
    low, high = np.array([0, -0.008, 0]), np.array([0.01, 0.008, 0.016])
    free = np.ones(grid.shape, dtype=bool)
    free[grid.window(low, high)] = False
    clearance = wall_distance(grid, free, [4])
    assert clearance[50, 20, :3] == pytest.approx([0.0005, 0.0015, 0.0025])
    assert clearance[31, 20, 12] == pytest.approx(0.003)
    slow, fast = (eddy_viscosity(grid, clearance, [Stirrer(low, high, 0, 1, u)], 1.6e-5) for u in (0.4, 2.0))
    assert not slow.any() and not fast[:25].any()
    assert fast[50, 20, 10] > 20 * 1.6e-5 > 50 * fast[50, 20, 0]


def test_a_board_far_away_changes_neither_the_regime_nor_the_width_of_the_domain():
    near = pcb()
    far = replace(near, name="far", box=replace(near.box, origin=(0.0, 0.0, 2.0)))
    models = (
        converted(chip("U", 50, 35, power=3), conditions=LEVEL, boards=boards) for boards in ((near,), (near, far))
    )
    alone, both = (set_scene(model, detailed=False, refine=0.5) for model in models)
    assert both.turbulence is None and both.is_scattered and not alone.is_scattered
    assert both.domain.high[0] < 2 * alone.domain.high[0]


def test_cells_go_to_a_tall_parts_edges_in_a_stream_and_not_to_the_far_air():
    tall = chip("C", 40, 30, (12, 12, 16), power=0.1)
    grid = set_scene(converted(tall, conditions=BLOWN, boards=(pcb(),)), False, 1.0).grid
    for nodes, front in zip(grid.nodes, (0.034, 0.024), strict=False):
        assert np.diff(nodes)[np.abs(nodes - front).argmin()] < 3e-3
    assert np.count_nonzero(grid.nodes[0] < -1e-6) <= 4


def test_a_board_in_a_fans_jet_says_that_its_grid_matters():
    model = converted(chip("U", 40, 30, power=1), conditions=BLOWN, boards=(pcb(),))
    fan = Fan(name="fan", box=Box((-0.02, 0.02, 0.0), (0.03, 0.03, 0.0), ALONG_X), flow_rate=2e-3)
    for fans, refine, warned in (((), 1.0, False), ((fan,), 1.0, True), ((fan,), 2.0, False)):
        warnings = set_scene(replace(model, fans=fans), False, refine).warnings
        assert any("jet sways" in warning for warning in warnings) == warned
