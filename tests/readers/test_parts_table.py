import csv
from dataclasses import replace

import numpy as np
import pytest

from compactgen import pipeline
from compactgen.errors import InputError
from compactgen.geometry import Box, Surface
from compactgen.model import Model, Part
from compactgen.options import Options
from compactgen.readers.table import apply_table, write_table
from compactgen.spatial.fin_arrays import plate_fins
from compactgen.support.resources import SAMPLES
from inputs import block, bounds_mm, by_name, warned
from thermal_xml import FILES

IDF = SAMPLES / "demo.emn"


@pytest.fixture
def with_table(tmp_path):
    def apply(text, model=IDF, encoding="utf-8"):
        (tmp_path / "parts.csv").write_bytes(text.encode(encoding))
        return pipeline.load(model, Options(parts=tmp_path / "parts.csv"))

    return apply


def powers(model):
    return {part.name: part.power for part in model.parts if part.power}


def test_the_sample_table_completes_the_sample_board():
    model = pipeline.load(IDF, Options(parts=SAMPLES / "demo-parts.csv"))
    fins = by_name(model)["HS1"].geometry
    assert powers(model) == {"U1": 3.5, "U2": 0.35, "U3": 0.35, "U4": 0.5}
    assert (bounds_mm(fins.base), bounds_mm(fins.box)[5], fins.count) == ([20, 17, 3.6, 60, 53, 6.6], 21.6, 8)
    assert (model.boards[0].in_plane, model.warnings) == (25, ())
    assert model.files[-1].endswith("demo-parts.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Reference;Power (W)\r\nU1;1,5\r\nU4;0,250\r\n",
        "Thermal budget, rev. B\n\nsep=\t\nRefDes\tPOWER\tNotes\nu1\t1.5\thot, really\n\t\t\nU4\t.25\t\n",
        'power [mW],designator\n1500,U1\n250,"U4"',
        "ref,power\n,mW\nU1,1500\nU4,0.25 W\n",
        'reference , power\nU1 , "1,5"\n# a comment\nU4 , 2.5E-1\nU2 , n/a\n',
    ],
)
def test_a_table_reads_alike_however_it_was_saved(with_table, text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
        assert powers(with_table(text, encoding=encoding)) == {"U1": 1.5, "U4": 0.25}


def test_a_reference_overrides_a_pattern_and_a_package_in_any_order(with_table):
    model = with_table('reference,package,power\nU3,,3\n"U1, C1-C2",,2\nC*,,0.5\n,BGA-96,1\n,805,9\n')
    assert powers(model) == {"U1": 2, "U2": 1, "U3": 3, "C1": 2, "C2": 2, "C3": 0.5}


def test_rows_that_match_nothing_are_reported_with_their_power(with_table):
    model = with_table("reference,package,power,vendor\nU9,BGA-96,2,\n,QFN,1,\nU1 U8,,1,\n")
    assert powers(model) == {"U1": 1}
    assert warned(model, "line 2", "'U9'", "2 W")
    assert warned(model, "line 3", "'QFN'")
    assert warned(model, "line 4", "'U8'")
    assert warned(model, "not used: vendor")


@pytest.mark.parametrize("text", ["U1,1.5\nU4,250 mW", "# watts\nU1;1,5;\n\nU4;0,25;", "U1 1.5\nU4  .25\nU2"])
def test_names_and_numbers_without_a_header_are_powers(with_table, text):
    model = with_table(text)
    assert powers(model) == {"U1": 1.5, "U4": 0.25}
    assert warned(model, "no header")


@pytest.mark.parametrize(
    ("title", "fitted", "unfitted"),
    [
        ("DNP", "", "x"),
        ("Do not populate", "no", "yes"),
        ("Fitted", "Yes", "No"),
        ("Value", "1k", "DNP"),
        ("Qty", 1, 0),
    ],
)
def test_a_part_that_is_not_fitted_is_left_out_with_its_power(with_table, title, fitted, unfitted):
    model = with_table(f"reference,{title},power\nU1,{fitted},2\nU2 U3 U9,{unfitted},0.5\nTotal,,3.5")
    assert (powers(model), "U2" in by_name(model)) == ({"U1": 2}, False)
    assert {item.name: item.power for item in model.skipped} == {"U2": 0.5, "U3": 0.5, "U9": 0.5}


@pytest.mark.parametrize("cells", ["C1,4k7", "C1,0.1 \u03a9", "R9,100\nC1,0.02"])
def test_ohms_make_no_sink_but_a_sinks_own_resistance_stays(with_table, cells):
    model = with_table(f"Designator,Resistance,Tolerance,Weight\n{cells}\nHS1,4.5\nU4,20 K/W")
    stated = {part.name: part.known_resistance for part in model.parts if part.known_resistance}
    assert stated == {"HS1": 4.5, "U4": 20}


def test_many_unmatched_rows_give_one_sum(with_table):
    model = with_table("reference,power\nX1-X3,2\n" + "".join(f"Y{n},0.1\n" for n in range(40)))
    assert model.warnings[0].startswith("parts.csv, line 2 and others: 10 W not applied ('X1', 'X2'")
    assert sum(item.power for item in model.skipped) == pytest.approx(10)


def test_a_divided_body_takes_its_power_once_and_its_material_throughout(tmp_path):
    banks = [
        plate_fins(Box((x, 0, 0), (length, 0.04, 0.003)), 5, 1e-3, 0.01) for x, length in ((0, 0.03), (1, 0.09))
    ]
    parts = [Part(name=f"CASE: bank {n}", geometry=fins, piece_of="CASE") for n, fins in enumerate(banks)]
    model = Model(name="m", parts=(*parts, block("CASE: solid", (0, 0, 0), (1, 1, 1), piece_of="CASE")))
    (tmp_path / "parts.csv").write_text("reference,power,material,resistance\ncase,8,copper,3")
    found = apply_table(model, tmp_path / "parts.csv").parts
    assert [part.power for part in found] == pytest.approx([2, 6, 0], abs=0.05)
    assert sum(1 / part.known_resistance for part in found[:2]) == pytest.approx(1 / 3)
    assert {part.material.name for part in found} == {"copper"}


def test_a_joined_pipe_gives_its_resistance_to_the_part_that_holds_it(tmp_path):
    mesh = Surface(np.eye(3), np.array([[0, 1, 2]] * 2), joined=(("foot", 1), ("pipe1", 1)))
    (tmp_path / "parts.csv").write_text("reference,heat_pipe\npipe*,0.3")
    model = apply_table(Model(name="m", parts=(Part(name="tower", geometry=mesh),)), tmp_path / "parts.csv")
    assert (model.parts[0].heat_pipe, model.warnings) == (0.3, ())


def test_a_layered_boards_conductivity_is_its_dielectrics(with_table):
    (board,) = with_table("reference,conductivity\nPCB,2", FILES / "flo_layers.xml").boards
    assert (board.dielectric, board.in_plane) == pytest.approx((2, 0.315 * 385 + 0.685 * 2))
    with pytest.raises(InputError, match="copper layers"):
        with_table("reference,in_plane\nPCB,20", FILES / "flo_layers.xml")


def test_limits_tabs_heat_pipes_and_roles_reach_their_parts(with_table):
    header = "reference,Tj max (\u00b0C),junction_to_tab,heat_pipe,Role\n"
    model = with_table(header + "U1,125,1.5\nU2,378.15 K\nU3,,,0.2\nHS1,,,,Heat sink\nPCB,105,,,pcb")
    parts = by_name(model)
    limits = [parts["U1"].max_temperature, parts["U2"].max_temperature, model.boards[0].max_temperature]
    assert limits == pytest.approx([398.15, 378.15, 378.15])
    assert (parts["U1"].junction_to_tab, parts["U3"].heat_pipe, parts["HS1"].role) == (1.5, 0.2, "sink")


def test_a_board_with_another_role_is_a_part(with_table):
    model = with_table("reference,role,material\nPCB,solid,aluminium")
    assert (model.boards, by_name(model)["PCB"].material.name) == ((), "aluminium")
    assert not warned(model, "four-layer")


def test_a_resistance_alone_makes_a_sink_that_stands_on_the_powered_part(with_table):
    model = with_table("reference,power,resistance\nHS1,,4.5\nU1,3,\n")
    sink = by_name(model)["HS1"]
    assert (sink.known_resistance, bounds_mm(sink.geometry.base)[2], bounds_mm(sink.geometry.box)[5]) == (
        4.5,
        3.6,
        21.6,
    )
    assert warned(model, "HS1", "assumed fins")
    assert not warned(model, "only an outline")


def test_a_row_adds_a_sink_that_the_board_lacks(with_table):
    header = "reference,on,length,width,height,pin_rows,pin_columns,pin_shape,fin_thickness,base_thickness\n"
    fins = by_name(with_table(header + "HS2,U4,12,12,8,3,4,round,1,2"))["HS2"].geometry
    assert (fins.count, fins.pins.section, bounds_mm(fins.box)) == (12, "round", [6, 59, -10.3, 18, 71, -4.3])


def test_fin_direction_turns_the_channels(with_table):
    fins = by_name(with_table("reference,fins,fin_thickness,fin_direction\nHS1,5,2,y"))["HS1"].geometry
    assert (fins.box.axes[0], fins.gap) == ((0, 1, 0), pytest.approx((40 - 10) / 4000))


def test_a_sink_made_of_blocks_is_named_as_inspect_shows_it(with_table):
    sink = by_name(with_table("reference,material\nHS1,copper", SAMPLES / "demo.ecxml"))["HS1"]
    assert (sink.geometry.count, sink.material.name) == (6, "copper")


@pytest.mark.parametrize("name", ["demo.emn", "demo.ecxml", "board.xml"])
def test_the_written_table_changes_nothing(tmp_path, name):
    layout = pipeline.inspect(SAMPLES / name)
    write_table(layout, tmp_path / "parts.csv")
    assert pipeline.inspect(SAMPLES / name, Options(parts=tmp_path / "parts.csv")) == layout


def test_awkward_names_stay_text_and_find_their_parts_again(tmp_path):
    names = [
        "=1+1",
        "@a",
        "-b",
        "+c",
        "'=d",
        'e,"f"',
        "g;h",
        "K\u00fchler",
        "007",
        "7",
        "C*",
        "#1",
        "n/a",
        "two\nlines",
    ]
    parts = [block(name, (0, 0, 0), (1, 1, 1), power=index + 1.0) for index, name in enumerate(names)]
    write_table(Model(name="m", parts=tuple(parts)), tmp_path / "parts.csv")
    with (tmp_path / "parts.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(file) for cell in row)
    unpowered = Model(name="m", parts=tuple(replace(part, power=0.0) for part in parts))
    assert apply_table(unpowered, tmp_path / "parts.csv").parts == tuple(parts)


def test_a_real_list_of_block_powers_applies(shared):
    folder = shared / "public-files/idf"
    part = by_name(pipeline.load(folder / "ansys_A1.bdf", Options(parts=folder / "ansys_blocks-list.csv")))["C1"]
    assert (part.power, part.junction_to_board, part.junction_to_case) == (0.25, 1, 5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("PK\x03\x04", "Save it as CSV"),
        ("U1,2,3\n", "no header"),
        ("U1,2\nU2,#DIV", "line 2: power is '#DIV'"),
        ("reference,pwoer\nU1,2", "'pwoer' is unknown. Did you mean 'power'"),
        ("reference,role\nU1,chip", "role is 'chip'. Write one of sink, pcb"),
        ("reference,power\nU1,NaN", "line 2: power is 'NaN'"),
        ("reference,power\nU1,-2", "line 2: power is -2"),
        ("reference,power\nU1,2 A", "power is '2 A'"),
        ("reference,power\nU1,1,5", "more cells than the header"),
        ('reference,power\nU1,"1,500"', "two ways"),
        ('reference,power\n"U1,1\nU2,2\n', "never closed"),
        ("reference,power\nU1,1\nU1,2", "line 3: line 2 gives U1 another power"),
        ("reference,material\nU1,unobtainium", "line 2, U1: the material 'unobtainium' is unknown"),
        ("reference,fins,fin_thickness\nHS1,40,1", "HS1: 40 fins of 1 mm do not fit"),
        ("reference,fins,fin_thickness\nHS1,8,0.001", "Give it in mm"),
        ("reference,resistance,on\nHS1,3,U2", "U2, which lies elsewhere"),
        ("reference,fins\nHS1,8", "fin_thickness is missing"),
        ("reference,fins,fin_thickness,fin_height\nHS1,8,1,30", "do not fit its height"),
    ],
)
def test_bad_tables_are_refused_with_line_and_cause(with_table, text, message):
    with pytest.raises(InputError, match=f"parts.csv.*{message}"):
        with_table(text)
