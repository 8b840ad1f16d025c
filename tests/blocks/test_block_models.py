"""The blocks' conductivity and drag against exact solutions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from compactgen import Options
from compactgen.physics.air import air
from compactgen.physics.porous import slab_effectiveness, slab_fourier
from compactgen.pipeline import convert
from compactgen.spatial.fin_arrays import plate_fins
from lone_sinks import AMBIENT, UPRIGHT, blown, layout, plates


def finite_volume_slab(fourier, aspect, along=600, across=40):
    """Slug flow through a slab whose floor is at 1, with central differences and closed ends."""
    dx, dz, axial = 1 / along, 1 / across, fourier * aspect**2
    ones = np.ones(along)
    first = sparse.diags([-ones[1:] / 2, np.r_[0.5, 0 * ones[2:], 0.5], ones[1:] / 2], [-1, 0, 1]) / dx

    def second(count, ends):
        return sparse.diags(
            [-np.ones(count - 1), np.r_[ends[0], np.full(count - 2, 2), ends[1]], -np.ones(count - 1)], [-1, 0, 1]
        )

    matrix = sparse.kronsum(fourier * second(across, (3, 1)) / dz**2, first + axial * second(along, (1, 1)) / dx**2)
    floor = np.zeros((along, across))
    floor[:, 0] = 2 * fourier / dz**2
    return spsolve(matrix.tocsc(), floor.ravel()).reshape(along, across)[-1].mean()


@pytest.mark.parametrize(("fourier", "aspect"), [(0.05, 0.5), (0.3, 1.0), (1.5, 2.0)])
def test_the_slab_series_agrees_with_finite_volumes(fourier, aspect):
    assert slab_effectiveness(fourier, aspect) == pytest.approx(finite_volume_slab(fourier, aspect), rel=0.003)


@pytest.mark.parametrize("effectiveness", [1e-4, 0.03, 0.04, 0.5, 0.99])
@pytest.mark.parametrize("aspect", [0.0, 0.3, 5.0])
def test_the_slab_is_inverted(effectiveness, aspect):
    assert slab_effectiveness(slab_fourier(effectiveness, aspect), aspect) == pytest.approx(effectiveness, rel=1e-6)


def converted(fins, conditions, block="matched", **data):
    return convert(layout(fins, conditions, 200, surface_temperature=AMBIENT + 40, **data), Options(block=block))


def test_the_papers_conductivity_never_comes_with_drag():
    model = converted(plates(100, 30, 1.5, 7, 10), UPRIGHT, "paper")
    (part,) = model.parts
    assert part.block.k_e == part.k_e_paper and not any(part.block.darcy + part.block.forchheimer)
    assert any("has no drag" in text for text in model.warnings)


def test_a_block_with_drag_needs_more_conductivity_than_the_papers():
    (part,) = converted(plates(100, 30, 1.5, 4, 20), UPRIGHT).parts
    assert part.block.k_e > 2 * part.k_e_paper
    assert part.block.darcy[0] == pytest.approx(12 / (0.004**2 * part.fins.porosity), rel=0.3)
    assert part.block.darcy[1] > 10 * part.block.darcy[0]


def test_the_drag_written_gives_the_pressure_drop_reported():
    (part,) = converted(plates(100, 40, 1, 2, 30), blown(2)).parts
    film, speed = air(AMBIENT + 20), 2 * (AMBIENT + 20) / AMBIENT
    gradient = (film.viscosity * part.block.darcy[0] + film.density * part.block.forchheimer[0] * speed / 2) * speed
    assert 0.1 * gradient == pytest.approx(part.pressure_drop, rel=0.08)  # a block's walls add their own friction


def test_a_two_temperature_block_holds_the_fins_metal_and_surface():
    (part,) = converted(plates(100, 30, 1, 2, 30), blown(2), "two-temperature").parts
    block, width = part.block, part.fins.box.size[1]
    assert block.k_e == pytest.approx(air(AMBIENT + 20).conductivity)
    outer = sum(fin.size[1] for fin in block.solid_fins)
    assert block.box.size[1] + outer == pytest.approx(width)
    assert block.solid_conductivity * block.box.size[1] + 200 * outer == pytest.approx(200 * 30 * 0.001)
    assert block.area_per_volume * block.box.size[1] + 2 == pytest.approx(2 * 30)


def test_a_known_resistance_replaces_the_fin_model():
    fins = plates(100, 30, 1, 3, 20)
    (free,) = converted(fins, blown(2)).parts
    (poor,) = converted(fins, blown(2), known_resistance=2 * free.resistance).parts
    assert poor.resistance == pytest.approx(2 * free.resistance) and poor.block.k_e < free.block.k_e / 3
    assert poor.block.heat_transfer_coefficient < free.block.heat_transfer_coefficient / 2


def test_a_resistance_that_the_air_cannot_give_is_flagged():
    warnings = converted(plates(100, 30, 1, 3, 20), blown(0.5), known_resistance=0.1).warnings
    assert any("sink: no block" in text for text in warnings)


def test_turbulent_flow_asks_for_the_two_temperature_block():
    fins = plates(200, 30, 1, 4, 20)
    assert any("two-temperature" in text for text in converted(fins, blown(6)).warnings)
    assert not any("two-temperature" in text for text in converted(fins, blown(6), "two-temperature").warnings)


def test_a_block_in_the_exhaust_of_another_gets_more_conductivity():
    front = layout(plates(40, 15, 1, 4, 8), blown(1.5, ducted=False), 200, power=5.0)

    def rear_block(shift):
        fins = plate_fins(replace(front.parts[0].fins.base, origin=(0.06, shift, 0.0)), 8, 0.001, 0.015)
        rear = replace(
            front.parts[0], name="rear", fins=fins, box=replace(front.parts[0].box, origin=(0.06, shift, 0))
        )
        model = replace(front, parts=(front.parts[0], rear))
        return convert(model).parts[1]

    behind, halfway, beside = (rear_block(shift) for shift in (0.0, 0.018, 0.2))
    assert behind.air_temperature > halfway.air_temperature > beside.air_temperature
    assert behind.block.k_e > 1.15 * beside.block.k_e
