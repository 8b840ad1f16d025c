import math

import pytest

from compactgen.physics.developing_flow import axial_pin_darcy, channel_friction_loss, developing_channel_nusselt


def channel_error(short, openfoam):
    """Against the values of `compactgen verify channel`, which are on the gap and the inlet temperature."""
    prandtl, slenderness = 0.71, 3.0
    nusselt = developing_channel_nusselt(4 * short * slenderness, prandtl, slenderness) / 2
    filled = short * prandtl / 2
    return -filled * math.expm1(-nusselt / filled) / openfoam - 1


@pytest.mark.parametrize(("short", "openfoam"), [(1, 0.355), (3, 1.039), (10, 2.476), (20, 3.443)])
def test_stephans_channel_gives_the_heat_of_a_resolved_one(short, openfoam):
    assert abs(channel_error(short, openfoam)) < 0.04


def test_a_very_short_channel_errs_on_the_hot_side():
    assert -0.09 < channel_error(175, 9.039) < channel_error(50, 5.107) < 0


def test_a_channels_friction_runs_from_the_entry_law_to_poiseuilles():
    assert channel_friction_loss(1e3, 1e-2) == pytest.approx(13.76 * math.sqrt(1e-5), rel=0.01)
    assert channel_friction_loss(1.0, 1e3) == pytest.approx(96e3, rel=1e-4)


def test_turbulent_air_never_cools_less_nor_jumps():
    ratios = [
        developing_channel_nusselt(reynolds, 0.71, 10, True) / developing_channel_nusselt(reynolds, 0.71, 10)
        for reynolds in range(500, 8000, 50)
    ]
    assert ratios[0] == 1 and ratios[-1] > 1.3
    assert all(0 <= after - before < 0.02 for before, after in zip(ratios, ratios[1:], strict=False))  # noqa: RUF007


@pytest.mark.parametrize("solid", [0.02, 0.1, 0.25])
def test_flow_along_pins_matches_drummond_and_tahirs_square_array(solid):
    permeability = (-math.log(solid) - 1.476 + 2 * solid - solid**2 / 2) / (4 * solid)
    assert axial_pin_darcy(math.pi, solid) * permeability == pytest.approx(1, rel=0.08)
