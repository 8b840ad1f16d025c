import gzip
import math
import shutil

import pytest

from compactgen.errors import InputError
from compactgen.readers import read
from compactgen.readers.idf.sections import Loop
from compactgen.recognise.blocks import merge_block_sinks
from compactgen.support.resources import SAMPLES
from inputs import bounds_mm, by_name, warned
from thermal_xml import FILES


def edited(folder, old="", new="", suffix=".emn"):
    for path in SAMPLES.glob("demo.em?"):
        text = path.read_text()
        assert path.suffix != suffix or old in text
        (folder / path.name).write_text(text.replace(old, new) if path.suffix == suffix else text)
    return folder / "demo.emn"


def test_parts_lie_where_the_placement_and_the_library_put_them():
    model = read(SAMPLES / "demo.emn")
    parts = by_name(model)
    assert bounds_mm(parts["U2"].geometry) == [73.5, 15, 1.6, 82.5, 29, 2.8]
    assert bounds_mm(parts["U4"].geometry) == [9, 60, -2.3, 15, 70, 0]
    assert bounds_mm(parts["C1"].geometry.box) == [6, 6, 1.6, 14, 14, 11.6]
    assert parts["C2"].geometry.size == pytest.approx((0.002032, 0.00127, 0.00127))
    assert model.files == (str(SAMPLES / "demo.emp"),)
    assert warned(model, "HS1", "only an outline")


def test_the_outline_follows_its_arcs():
    outline = Loop(list(read(SAMPLES / "demo.emn").boards[0].outline))
    assert outline.area * 1e6 == pytest.approx(100 * 70 - 2 * 25 * (1 - math.pi / 4), abs=0.5)


@pytest.mark.parametrize(("name", "count", "bottom"), [("ansys_A1.bdf", 812, 508), ("beaglebone.emn", 447, 280)])
def test_real_boards_keep_every_part_and_show_no_fins(shared, name, count, bottom):
    model = read(shared / "public-files/idf" / name)
    boxes = [getattr(part.geometry, "box", part.geometry) for part in model.parts]
    assert (len(by_name(model)), sum(box.axes[2][2] < 0 for box in boxes)) == (count, bottom)
    assert merge_block_sinks(model) == model


def test_bottom_connectors_reach_the_edge_of_a_real_board(shared):
    """Mirroring and turning in the other order would point both sockets inwards."""
    model = read(shared / "public-files/idf/beaglebone.emn")
    (start, *_), (end, *_) = model.boards[0].box.bounds()
    assert by_name(model)["P3"].geometry.bounds()[0][0] < start
    assert by_name(model)["P4"].geometry.bounds()[1][0] > end


def test_version_2_has_no_mounting_offset(tmp_path):
    path = edited(tmp_path, "BOARD_FILE 3.0", "board_file 2.0")
    path.write_text(path.read_text().replace("0.0 0.0 TOP", "0.0 TOP").replace("0.0 90.0 ", "90.0 "))
    assert read(path).parts == read(SAMPLES / "demo.emn").parts


def test_letter_case_decimal_commas_and_titles_change_nothing(tmp_path):
    text = (SAMPLES / "demo.emn").read_text().replace(".0 ", ",0\t").replace("TOP", "top")
    (tmp_path / "demo.emn").write_text("Exported board\n\n" + text.replace("PLACEMENT", "placement"))
    shutil.copy(SAMPLES / "demo.emp", tmp_path / "DEMO.EMP")
    assert read(tmp_path / "demo.emn").parts == read(SAMPLES / "demo.emn").parts


def test_library_properties_give_power_and_resistances(tmp_path):
    properties = "PROP POWER_OPR 250\nPROP THETA_JB 20\nPROP THETA_JC 5\n.END_ELECTRICAL"
    part = read(edited(tmp_path, ".END_ELECTRICAL", properties, ".emp")).parts[0]
    assert (part.power, part.junction_to_case, part.junction_to_board) == (0.25, 5, 20)


def test_a_rating_is_not_a_power_and_an_unplaced_parts_power_is_named(tmp_path):
    rated = read(edited(tmp_path, ".END_ELECTRICAL", "PROP POWER_MAX 250\n.END_ELECTRICAL", ".emp"))
    assert not any(part.power for part in rated.parts)
    assert warned(rated, "U1", "POWER_MAX of 0.25 W")
    path = edited(tmp_path, ".END_ELECTRICAL", "PROP POWER_OPR 250\n.END_ELECTRICAL", ".emp")
    path.write_text(path.read_text().replace("BOTTOM PLACED", "BOTTOM UNPLACED"))
    assert read(path).warnings[0] == "U4: 0.25 W not applied (not placed)"


def test_a_small_offset_is_soldered_unless_the_part_rests_on_another(tmp_path):
    for suffix in (".emn", ".emp"):
        shutil.copy(FILES / f"idf_offset{suffix}", tmp_path / f"a{suffix}")
    more = "Q Q LOW\n10 10 0 0 TOP PLACED\nQ Q ON\n10 10 1 0 TOP PLACED\nQ Q UNDER\n10 10 0.2 0 BOTTOM PLACED\n"
    more += "Q Q HIGH\n80 10 3 0 TOP PLACED\n.END_PLACEMENT"
    (tmp_path / "a.emn").write_text((tmp_path / "a.emn").read_text().replace(".END_PLACEMENT", more))
    heights = {part.name: bounds_mm(part.geometry)[2::3] for part in read(tmp_path / "a.emn").parts}
    assert heights == {
        "U1": [1.6, 2.7],
        "LOW": [1.6, 2.6],
        "ON": [2.6, 3.6],
        "UNDER": [-1.2, 0],
        "HIGH": [4.6, 5.6],
    }


def test_a_panel_leads_to_the_board_that_it_names(tmp_path):
    outline = ".PANEL_OUTLINE MCAD\n1.6\n0 0 0 0\n0 300 0 0\n0 300 99 0\n0 0 0 0\n.END_PANEL_OUTLINE\n"
    places = "".join(f"demo pn BOARD\n{x} 0 0 0 TOP MCAD\n" for x in (0, 150))
    header = ".HEADER\nPANEL_FILE 3.0 tool date 1\npanel MM\n.END_HEADER\n"
    (tmp_path / "panel.emn").write_text(f"{header}{outline}.PLACEMENT\n{places}.END_PLACEMENT\n")
    with pytest.raises(InputError, match=r"IDF panel.*'demo'"):
        read(tmp_path / "panel.emn")
    edited(tmp_path).rename(tmp_path / "rev2.emn")
    model = read(tmp_path / "panel.emn")
    assert model.parts == read(SAMPLES / "demo.emn").parts
    assert warned(model, "a panel of 2 boards", "rev2.emn")
    assert warned(model, "no library has its name", "demo.emp")


def test_a_compressed_board_finds_its_compressed_library(tmp_path):
    for path in SAMPLES.glob("demo.em?"):
        (tmp_path / f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes()))
    model = read(tmp_path / "demo.emn.gz")
    assert (model.name, model.parts) == ("demo", read(SAMPLES / "demo.emn").parts)


def test_other_outlines_are_solids_in_the_boards_coordinates(tmp_path):
    corners = "0 10 5 0\n0 30 5 0\n0 30 9 0\n0 10 9 0\n0 10 5 0\n"
    plate = f".OTHER_OUTLINE MCAD\nplate 3 BOTTOM\n{corners}.END_OTHER_OUTLINE\n"
    model = read(edited(tmp_path, ".PLACEMENT", plate + ".PLACEMENT"))
    assert bounds_mm(by_name(model)["plate"].geometry) == [10, 5, -3, 30, 9, 0]


@pytest.mark.parametrize(("old", "new"), [("BOTTOM PLACED", "BOTTOM UNPLACED"), ("DPAK regulator", "SOT223 other")])
def test_parts_that_cannot_be_placed_are_listed(tmp_path, old, new):
    assert [item.name for item in read(edited(tmp_path, old, new)).skipped] == ["U4"]


@pytest.mark.parametrize(
    ("old", "new", "suffix", "message"),
    [
        (".END_PLACEMENT", "", ".emn", "line 15.*truncated"),
        ("12.0 60.0", "nan 60.0", ".emn", "line 25: x is 'nan'"),
        ("demo MM", "demo FEET", ".emn", "unit 'FEET'"),
        ("MM 2.3", "MM -2.3", ".emp", "demo.emp, line 29: the height is -2.3"),
        ("0805 10u C3\n", "", ".emn", "two lines"),
    ],
)
def test_faults_are_refused_with_file_and_line(tmp_path, old, new, suffix, message):
    with pytest.raises(InputError, match=message):
        read(edited(tmp_path, old, new, suffix))


@pytest.mark.parametrize(
    ("name", "message"), [("idf_v4_test_2.emn", "IDF 4.0"), ("idf_v2_test.emn", "library.*absent")]
)
def test_other_public_boards_are_refused_by_name(shared, name, message):
    with pytest.raises(InputError, match=message):
        read(shared / "public-files/idf" / name)
