"""KiCad boards."""

import numpy as np
import pytest

from compactgen import SAMPLES
from compactgen.errors import InputError
from compactgen.readers import read
from compactgen.readers.kicad.heights import height_of
from compactgen.spatial.copper import copper_area, copper_at, laminate_area

SAMPLE = SAMPLES / "supply.kicad_pcb"
EDGE = '(gr_rect (start 100 50) (end 130 70) (layer "Edge.Cuts") (width 0.1))'
# KiCad 9 numbers the bottom layer before the inner ones.
LAYERS = '(layers (0 "F.Cu" signal) (2 "B.Cu" signal) (4 "In1.Cu" signal) (6 "In2.Cu" signal))'


def board(tmp_path, *items, edge=EDGE, version=20241229):
    path = tmp_path / "test.kicad_pcb"
    path.write_text(
        f"(kicad_pcb (version {version}) (general (thickness 1.2))\n{LAYERS}\n{edge}\n{' '.join(items)})"
    )
    return read(path)


def footprint(more="", at="110 55 90", side="F", reference='(property "Reference" "U1")'):
    return f"""(footprint "Lib:SOT-223" (layer "{side}.Cu") (at {at}) {reference} {more}
        (fp_rect (start -1 -2) (end 5 2) (layer "{side}.Fab") (stroke (width 0.1)))
        (pad "1" smd rect (at 4 0 90) (size 1 3) (layers "{side}.Cu" "{side}.Mask"))
        (pad "2" smd circle (at 0 0 90) (size 1 1) (layers "{side}.Cu")))"""


def has_copper(model, layer, x, y):
    (pcb,) = model.boards
    return bool(copper_at(pcb, pcb.layers[layer], np.array([x * 1e-3]), np.array([y * 1e-3])).item())


def test_the_sample_has_its_outline_copper_holes_and_parts():
    model = read(SAMPLE)
    (pcb,), parts = model.boards, {part.name: part for part in model.parts}
    assert 1e6 * laminate_area(pcb) == pytest.approx(1200 - 9 * (1 - np.pi / 4) - np.pi * 1.6**2, rel=1e-3)
    zones = 38 * 7.6 + 3.2 * 6.8 + 16 * 6.6 + 2 * 17 * 6
    assert 1e6 * copper_area(pcb, pcb.layers[0]) == pytest.approx(zones, rel=0.005)
    assert sorted(len(vias.centres) for vias in pcb.vias) == [4, 10]
    assert sorted(parts) == ["C1", "C2", "J1", "J2", "R1", "U1"]
    assert (parts["U1"].power, parts["U1"].junction_to_tab, parts["U1"].max_temperature) == (1.2, 3, 398.15)
    assert parts["R1"].power == pytest.approx(0.11)
    assert {item.name: "DNP" in item.reason for item in model.skipped} == {"C3": True, "H1": False}
    assert any("table of usual packages" in text for text in model.warnings)


@pytest.mark.parametrize(("side", "layer", "z"), [("F", 0, 0.85), ("B", 3, -2.05)])
def test_a_turned_footprint_lies_as_in_the_editor(tmp_path, side, layer, z):
    """The file's y points down, and 90 degrees turn the footprint's x axis up the screen."""
    model = board(tmp_path, footprint(side=side))
    (part,) = model.parts
    low, high = part.geometry.bounds()
    assert 1e3 * (low + high) / 2 == pytest.approx((10, 17, z))
    assert 1e3 * (high - low) == pytest.approx((4, 6, 1.7))
    assert 1e3 * np.array(part.pads[0]) == pytest.approx((10, 19, 3, 1))
    assert [has_copper(model, layer, x, y) for x, y in ((11.3, 19), (10, 19.7), (10, 11))] == [True, False, False]
    assert [own.name for own in model.boards[0].layers] == ["F.Cu", "In1.Cu", "In2.Cu", "B.Cu"]


def test_tracks_arcs_and_blind_vias_are_drawn(tmp_path):
    (pcb,) = board(
        tmp_path,
        '(segment (start 102 52) (end 108 60) (width 1) (layer "In1.Cu"))',
        '(arc (start 115 60) (mid 120 55) (end 120 65) (width 0.5) (layer "In2.Cu"))',
        '(arc (start 120 65) (mid 120 55) (end 115 60) (width 0.5) (layer "B.Cu"))',
        '(via blind (at 125 52) (size 2) (drill 0.3) (layers "F.Cu" "In1.Cu"))',
    ).boards
    three_quarters = 7.5 * np.pi * 0.5 + np.pi / 16
    areas = [1e6 * copper_area(pcb, layer) for layer in pcb.layers]
    assert areas == pytest.approx([np.pi, 10 + 1.25 * np.pi, three_quarters, three_quarters], rel=0.01)
    assert pcb.vias[0].layers == (0, 1)


def test_loose_edges_in_any_order_close_a_board_with_a_cut_out(tmp_path):
    lines = (
        "(start 0 0) (end 30 0)",
        "(start 0 20) (end 30 0.01)",
        "(start 0 0) (end 0 20)",
        "(start 30 0) (end 0 0)",
    )
    edge = "".join(f'(gr_line {line} (layer "Edge.Cuts"))' for line in lines)
    (pcb,) = board(tmp_path, '(gr_circle (center 5 5) (end 7 5) (layer "Edge.Cuts"))', edge=edge).boards
    assert 1e6 * laminate_area(pcb) == pytest.approx(300 - 4 * np.pi, rel=2e-3)


@pytest.mark.parametrize("mark", ["(attr smd dnp)", '(property "DNP" "1")', '(property "POPULATE" "0")'])
def test_a_part_that_is_not_fitted_is_left_out_with_its_power_but_keeps_its_pads(tmp_path, mark):
    model = board(tmp_path, footprint(mark + '(property "Power" "2W")'))
    assert (model.parts, model.skipped[0].power) == ((), 2.0)
    assert has_copper(model, 0, 10, 19)


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ('(zone (net_name "GND") (layer "B.Cu") (polygon (pts (xy 0 0) (xy 1 0) (xy 1 1))))', "GND on B.Cu"),
        (footprint('(property "Power" "1/8W")'), "U1: the field Power is '1/8W'"),
        (footprint('(property "Power" "0.25W")', reference='(fp_text reference "R7")'), "R7: the field Power"),
        (footprint(at="10 10"), "U1: not converted (it lies off the board)"),
        (footprint(), "no footprint has a power"),
        ("", "no whole stack-up"),
    ],
)
def test_what_is_doubtful_is_named(tmp_path, item, words):
    assert any(words in text for text in board(tmp_path, item).warnings)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"version": 20171130}, "KiCad 5"),
        ({"edge": ""}, "no outline"),
        ({"edge": '(gr_line (start 0 0) (end 9 9) (layer "Edge.Cuts"))'}, "open at x = 0"),
        ({"edge": EDGE.replace("130", "1e999")}, "line 3.*1e999"),
        ({"edge": EDGE[:-1]}, "truncated"),
        ({"edge": EDGE + ")"}, "line 3.*bracket"),
        ({"edge": "(" * 1000}, "brackets"),
    ],
)
def test_a_bad_board_gets_one_message(tmp_path, keywords, words):
    with pytest.raises(InputError, match=f"test.kicad_pcb.*{words}"):
        board(tmp_path, **keywords)


@pytest.mark.parametrize(
    ("name", "height"),
    [
        ("CP_Radial_D8.0mm_H11.5mm", 11.5),
        ("QFN-48_7X7X0P55MM", 0.55),
        ("SOIC-8_3.9x4.9mm_P1.27mm", 1.6),
        ("RESC1608X55N", 0.55),
    ],
)
def test_heights_come_from_names_or_usual_packages(name, height):
    assert height_of([name], False)[0] == height


def test_a_real_board_has_its_vias_parts_and_copper(shared):
    """The areas are those of shapely's unions of the polygons, in benchmarks/copper/kicad.py."""
    model = read(shared / "public-files/kicad/mjpower_ss.kicad_pcb")
    (pcb,) = model.boards
    assert pcb.box.size == pytest.approx((0.07, 0.05, 0.00158))
    assert (len(model.parts), sum(len(vias.centres) for vias in pcb.vias)) == (31, 75 + 23)
    assert [1e6 * copper_area(pcb, layer) for layer in pcb.layers] == pytest.approx(
        [2018, 1436, 1524, 1546], rel=0.02
    )
