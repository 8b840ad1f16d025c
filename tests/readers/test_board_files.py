"""Small board files whose right reading is known, through the command line."""

import pytest

from compactgen.model import ZERO_CELSIUS
from thermal_xml import FILES


@pytest.fixture
def inspected(run_json):
    def inspect(name):
        if name.endswith(".csv"):
            return run_json("inspect", FILES / "bom_board.emn", "--parts", FILES / name)
        return run_json("inspect", FILES / name)

    return inspect


@pytest.fixture
def hottest(run_json):
    return lambda name: (
        max(part["temperature"] for part in run_json("estimate", FILES / name)["parts"]) - ZERO_CELSIUS
    )


@pytest.mark.parametrize(
    ("name", "parts", "applied", "left_out"),
    [
        ("flo_die_map.xml", 2, 3, 0),
        ("flo_inactive_option.xml", 1, 1, 4),
        ("flo_component2r.xml", 2, 5.5, 0),
        ("flo_delphi.xml", 2, 5.5, 0),
        ("flo_pattern.xml", 8, 4, 0),
        ("ec_overwritten.ecxml", 1, 2, 0),
        ("idf_no_placement.emn", 0, 0, 0),
        ("idf_mentor_brd", 1, 1, 0),
        ("bom_hidden.csv", 6, 0.5, 5),
        ("bom_headerless.csv", 6, 1.3, 0),
        ("bom_kicad8.csv", 5, 1, 0.5),
        ("bom_resistance.csv", 6, 0.75, 0),
        ("bom_resistance2.csv", 6, 0.75, 0),
    ],
)
def test_every_watt_is_applied_or_named(inspected, name, parts, applied, left_out):
    found = inspected(name)
    totals = [sum(item["power"] for item in found[group]) for group in ("parts", "skipped")]
    assert (len(found["parts"]), *totals) == pytest.approx((parts, applied, left_out))
    assert not any(part["fins"] or part["known_resistance"] for part in found["parts"])


@pytest.mark.parametrize("command", ["inspect", "estimate", "convert", "case"])
def test_each_command_prints_the_power_and_leads_with_what_is_lost(run, tmp_path, command):
    output = ["-o", tmp_path / "out"] if command in ("convert", "case") else []
    result = run(command, FILES / "bom_board.emn", "--parts", FILES / "bom_hidden.csv", *output)
    warnings = [line for line in result.stderr.splitlines() if line.startswith("warning")]
    assert "Power: 0.5 W applied; 5 W left out (U9 5 W)" in result.stdout
    assert warnings[0] == "warning: bom_hidden.csv, line 33: 5 W not applied ('U9' matches no part)"
    assert len(warnings) < 10


def test_one_ambient_serves_all_sides(inspected):
    air = inspected("flo_all_ambient.xml")["conditions"]
    assert air == inspected("flo_all_ambient_ref.xml")["conditions"]
    assert (air["ambient"], air["velocity"]) == (333.15, 2)


@pytest.mark.parametrize(
    ("name", "loss"),
    [
        ("flo_formula_type", 9),
        ("flo_plate_advanced", 50),
        ("flo_resistance_type", 100 * 0.01),
        ("flo_defined_coverage", 4),
    ],
)
def test_losses_follow_their_formula_and_type(inspected, name, loss):
    (found,) = inspected(f"{name}.xml")["flow_resistances"]
    assert found["forchheimer"][2] * (found["box"]["size"][2] or 1) == pytest.approx(loss, rel=1e-3)


def test_layers_and_tables_give_the_conductivity(inspected):
    (board,) = inspected("flo_layers.xml")["boards"]
    assert (len(board["layers"]), board["in_plane"]) == (8, pytest.approx(121.5, abs=0.1))
    assert inspected("flo_nonconducting.xml")["boards"][0]["in_plane"] < 0.01
    assert inspected("flo_k_table.xml")["parts"][0]["material"]["conductivity"] == pytest.approx(148 - 0.49 * 33.15)


def test_an_enclosure_has_its_inner_size_and_its_wall_resists(inspected, hottest):
    assert inspected("flo_enclosure_internal.xml")["enclosure"]["box"]["size"] == pytest.approx([0.08, 0.08, 0.06])
    inner, outer = 2 * (70 * 70 + 2 * 70 * 50) * 1e-6, 2 * (80 * 80 + 2 * 80 * 60) * 1e-6
    extra = hottest("flo_enclosure_plastic.xml") - hottest("flo_enclosure_metal.xml")
    assert 2 * 0.005 / (0.3 * outer) < extra < 2 * 0.005 / (0.3 * inner)


def test_a_heat_pipe_links_its_ends(run_json):
    found = {part["name"]: part for part in run_json("estimate", FILES / "flo_heatpipe.xml")["parts"]}
    drop, carried = found["Block"]["temperature"] - found["Spreader"]["temperature"], found["Spreader"]["heat"]
    assert carried > 1.3
    assert 0.1 < drop / carried < 0.7  # its 0.2 K/W, with the spreading in both blocks


def test_a_replaced_solid_leaves_no_trace_and_a_buried_die_is_joined(hottest, run_json):
    assert hottest("ec_overwritten.ecxml") == pytest.approx(hottest("ec_single.ecxml"))
    assert not any("air gap" in text for text in run_json("estimate", FILES / "ec_buried_die.ecxml")["warnings"])


def test_lone_idf_properties_are_used(inspected):
    first, second = inspected("idf_props.emn")["parts"]
    assert (first["junction_to_board"], first["junction_to_case"], second["material"]["conductivity"]) == (
        30,
        None,
        0.3,
    )


def test_a_small_idf_offset_is_soldered_and_a_cut_out_takes_board_away(hottest):
    whole = hottest("idf_offset_ref.emn")
    assert hottest("idf_offset.emn") == pytest.approx(whole, abs=0.5)
    assert hottest("idf_cutout.emn") > whole + 15
