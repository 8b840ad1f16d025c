"""k_e against the forward correlations, and those against `ht`, exact limits and each other."""

import math
from dataclasses import replace

import ht
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from compactgen.errors import InputError
from compactgen.physics import perturbation
from compactgen.physics.conductivity import effective_conductivity
from compactgen.physics.correlations import CORRELATIONS, TABLE_1, TABLE_2
from compactgen.physics.nusselt import Correlation

MU_CP = 0.0186
K, GRASHOF = np.logspace(-4, 4, 81)[:, None], np.logspace(-2, 13, 61)


def heat(row, k, grashof, mu_cp=MU_CP):
    return k * row.for_body().nusselt(grashof, mu_cp / k)


def paper_error(name, k):
    grashof = np.logspace(4, 8, 21)
    found = effective_conductivity(name, heat(CORRELATIONS[name], k, grashof), 1, grashof, MU_CP, "paper")
    return np.abs(found / k - 1).max()


def test_both_tables_are_whole():
    assert (len(TABLE_1), len(TABLE_2), len(CORRELATIONS)) == (23, 16, 39)
    assert all(row.source and row.length != "L" and row.area != "A" for row in CORRELATIONS.values())


@pytest.mark.parametrize("name", CORRELATIONS)
def test_refined_finds_the_root_over_the_whole_range(name):
    for mu_cp in (0.005, MU_CP, 4.0, 2000.0):
        u = heat(CORRELATIONS[name], K, GRASHOF, mu_cp) / 0.1
        assert np.abs(effective_conductivity(name, u, 0.1, GRASHOF, mu_cp) / K - 1).max() < 1e-10
        for i, j in ((0, 0), (0, -1), (-1, 0), (-1, -1), (25, 30)):
            single = effective_conductivity(name, float(u[i, j]), 0.1, float(GRASHOF[j]), mu_cp)
            assert single == pytest.approx(K[i, 0], rel=1e-10)


@pytest.mark.parametrize(
    ("name", "oracle"),
    [
        ("vertical-plate-all-ra", ht.Nu_vertical_plate_Churchill),
        ("horizontal-cylinder-all-ra", ht.Nu_horizontal_cylinder_Churchill_Chu),
    ],
)
def test_k_e_is_the_root_of_ht_s_correlation(name, oracle):
    root = brentq(lambda k: k * oracle(MU_CP / k, 5e6) - 6.0, 1e-3, 1e3, xtol=1e-14)
    assert effective_conductivity(name, 60, 0.1, 5e6, MU_CP) == pytest.approx(root, rel=1e-10)


@pytest.mark.parametrize(
    ("name", "oracle", "grashof", "tolerance"),
    [
        ("sphere-laminar", ht.Nu_sphere_Churchill, 1e4, 1e-4),  # ht adds a turbulent factor
        ("horizontal-plate-up-laminar", ht.Nu_horizontal_plate_McAdams, 1e6, 1e-12),
        ("horizontal-plate-up-turbulent", ht.Nu_horizontal_plate_McAdams, 1e9, 1e-12),
        ("horizontal-plate-down", lambda pr, gr: ht.Nu_horizontal_plate_McAdams(pr, gr, False), 1e7, 1e-12),
        ("vertical-plate-mcadams", ht.Nu_vertical_cylinder_McAdams_Weiss_Saunders, 1e7, 1e-12),
        ("vertical-plate-eckert", ht.Nu_vertical_cylinder_Kreith_Eckert, 1e11, 1e-12),
        ("horizontal-cylinder-morgan-1", ht.Nu_horizontal_cylinder_Morgan, 1e-5, 1e-12),
        ("horizontal-cylinder-morgan-2", ht.Nu_horizontal_cylinder_Morgan, 1, 1e-12),
        ("horizontal-cylinder-morgan-3", ht.Nu_horizontal_cylinder_Morgan, 1e3, 1e-12),
        ("horizontal-cylinder-morgan-4", ht.Nu_horizontal_cylinder_Morgan, 1e6, 1e-12),
        ("horizontal-cylinder-morgan-5", ht.Nu_horizontal_cylinder_Morgan, 1e8, 1e-2),  # ht has 0.333
        (
            "inclined-cylinder-turbulent",
            lambda *n: ht.Nu_vertical_cylinder_Al_Arabi_Khamis(*n, 1, 0.05),
            1e10,
            1e-12,
        ),
    ],
)
def test_forward_correlations_agree_with_ht(name, oracle, grashof, tolerance):
    for prandtl in (0.7, 2.0):
        ours = CORRELATIONS[name].for_body().nusselt(grashof, prandtl)
        assert ours == pytest.approx(oracle(prandtl, grashof), rel=tolerance)


def test_the_sphere_rows_reach_a_sphere_s_limits_on_their_own_lengths():
    lengths = {"sphere-root-area": math.pi**0.5, "sphere-all-ra": math.pi / 2, "spherelike-all-ra": math.pi / 2}
    for name, length in lengths.items():
        row = CORRELATIONS[name]
        assert row.nusselt(0, 0.7) / length == pytest.approx(2, rel=0.005)
    laminar = CORRELATIONS["sphere-root-area"].nusselt(1e6 * math.pi**1.5, 0.7) / math.pi**0.5
    assert laminar == pytest.approx(ht.Nu_sphere_Churchill(0.7, 1e6), rel=0.03)


@pytest.mark.parametrize(
    ("name", "c", "tolerance"),
    [("prolate-spheroid-1.93", 1.93, 0.01), ("oblate-spheroid-0.5", 0.5, 0.02), ("oblate-spheroid-0.1", 0.1, 0.15)],
)
def test_spheroid_rows_follow_from_the_capacitance_and_the_body_gravity_integral(name, c, tolerance):
    def over_surface(weight):
        def ring(t):
            arc = math.hypot(math.cos(t), c * math.sin(t))
            return 2 * math.pi * math.sin(t) * arc * weight(2 * math.pi * math.sin(t) * c * math.sin(t) / arc)

        return quad(ring, 0, math.pi)[0]

    area = over_surface(lambda _: 1)
    shape_factor = 8 * math.pi / quad(lambda s: 1 / ((1 + s) * math.sqrt(c * c + s)), 0, math.inf)[0]
    gravity = (over_surface(lambda p_sine: (p_sine / area**0.5) ** (1 / 3)) / area) ** 0.75
    assert CORRELATIONS[name].a0 == pytest.approx(shape_factor / area**0.5, rel=1e-3)
    assert CORRELATIONS[name].a1 == pytest.approx(0.67 * gravity, rel=tolerance)


@pytest.mark.parametrize("name", ["inclined-plate-all-ra", "inclined-plate-down", "inclined-disk-all-ra"])
def test_a_tilt_of_60_degrees_halves_gravity(name):
    row = CORRELATIONS[name]
    assert row.for_body(tilt=60).nusselt(2e7, 0.7) == pytest.approx(row.nusselt(1e7, 0.7))


def test_the_flux_row_satisfies_its_printed_form():
    nusselt = CORRELATIONS["inclined-plate-up-turbulent"].nusselt(1e10, 0.7)
    assert nusselt == pytest.approx(0.17 * (1e10 * nusselt * 0.7) ** 0.25)


def test_a_level_inclined_cylinder_comes_near_a_horizontal_one():
    nusselt = CORRELATIONS["inclined-cylinder-turbulent"].for_body(90, 0.02).nusselt(1e5 / 0.02**3, 0.7) * 0.02
    assert nusselt == pytest.approx(ht.Nu_horizontal_cylinder_Morgan(0.7, 1e5), rel=0.2)


@pytest.mark.parametrize("m", [0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1])
def test_exact_solutions_solve_equation_8(m):
    row = Correlation(id="own", a0=0.68, a1=0.5, m=m)
    grashof = GRASHOF if m < 1 else GRASHOF[:12]  # with m = 1 a large Ra leaves no digits for k
    found = effective_conductivity(row, heat(row, K, grashof), 1, grashof, MU_CP)
    assert np.abs(found / K - 1).max() < 1e-11


def test_exponents_without_a_closed_form_are_refused():
    row = Correlation(id="own", a0=1, a1=1, m=0.2)
    with pytest.raises(InputError, match="no closed form"):
        effective_conductivity(row, 1, 1, 1e6, MU_CP)
    with pytest.raises(InputError, match="m = 1"):
        effective_conductivity(replace(row, m=1), 1, 1, 1e6, MU_CP)


@pytest.mark.parametrize(
    ("k", "laminar", "all_ra"), [(0.1, 0.014, 0.16), (0.3, 0.008, 0.053), (1, 0.003, 0.014), (10, 2e-4, 8e-4)]
)
def test_the_two_terms_have_their_known_error_above_the_cut_off(k, laminar, all_ra):
    assert laminar / 2 < paper_error("vertical-plate-laminar", k) < laminar
    assert all_ra / 2 < paper_error("vertical-plate-all-ra", k) < all_ra


@pytest.mark.parametrize("name", ["vertical-plate-laminar", "vertical-plate-all-ra"])
def test_type_one_serves_below_the_cut_off_where_type_two_fails(name):
    row, k, grashof = CORRELATIONS[name], 5e-4, 1e12
    ul, scale = heat(row, k, grashof), MU_CP / row.a2
    assert effective_conductivity(row, ul, 1, grashof, MU_CP, "paper") == pytest.approx(k, rel=0.01)
    b = row.a1 * (row.a2 * grashof) ** (row.m / row.q)
    assert perturbation.type_two(row, ul / scale, b) * scale != pytest.approx(k, rel=0.5)


@pytest.mark.parametrize("row", TABLE_1, ids=lambda row: row.id)
def test_the_two_terms_stay_positive_and_tend_to_the_root(row):
    found = effective_conductivity(row, heat(row, K, GRASHOF), 1, GRASHOF, MU_CP, "paper")
    assert (found > 0).all()
    assert np.abs(found / K - 1)[K[:, 0] >= 1].max() < 0.021


def test_without_buoyancy_conduction_is_left():
    assert effective_conductivity("sphere-laminar", 10, 0.1, 0, MU_CP) == pytest.approx(0.5)
    assert effective_conductivity("vertical-plate-all-ra", [1], 1, 0, MU_CP) == pytest.approx([0.825**-2])


def test_arguments_broadcast():
    k = effective_conductivity("cube-face-up", [[10], [20]], [0.1, 0.2, 0.3], 1e6, MU_CP)
    assert k.shape == (2, 3)
    assert k[1, 0] == pytest.approx(k[0, 1]) == effective_conductivity("cube-face-up", 20, 0.1, 1e6, MU_CP)
    assert effective_conductivity("cube-face-up", [], 1, 1, 1).shape == (0,)


@pytest.mark.parametrize("wrong", [0.0, -1.0, math.nan, math.inf, 1e308])
def test_values_without_a_root_are_refused(wrong):
    for u in (wrong, [1.0, wrong]):
        with pytest.raises(InputError):
            effective_conductivity("vertical-plate-laminar", u, 10.0, 1e6, MU_CP)


def test_a_misspelt_id_names_the_nearest():
    with pytest.raises(InputError, match="cube-face-up"):
        effective_conductivity("cube-faceup", 1, 1, 1, 1)
