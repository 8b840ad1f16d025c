import pytest
import trimesh
from lxml import etree

from compactgen.errors import InputError
from compactgen.readers import read
from compactgen.support.resources import SAMPLES, SCHEMAS
from inputs import board_xml, bounds_mm, by_name, warned

PCB = '<pcb size="100 80 2" copper="0.1"/>'
SINK = 'base="40 30 3" fins="6" thickness="1" height="12"'

# Files of version 1 must read like this in every release: add to it, and never change it.
VERSION_1 = """
<conditions ambient="40" pressure="80000" gravity="-y" velocity="2" flow="+x"/>
<material name="graphite" conductivity="400 400 10" density="2000" specific-heat="700"/>
<pcb name="main" size="100 80 2" in-plane="30" through-plane="0.4" power="0.5" emissivity="0.9"/>
<plate-fin-sink name="HS" on="U1" base="40 30 3" fins="6" thickness="1" height="12" along="+y"
                material="copper" contact-resistance="0.2" emissivity="0.8"/>
<component name="U1" centre="30 40" size="10 10 2" power="3" junction-to-case="1" junction-to-board="9"/>
<component name="U2" corner="60 10" size="10 4 1" rotation="90" side="bottom" package="SOIC"/>
<pin-fin-sink name="pins" on="U2" base="12 12 2" rows="3" columns="4" diameter="1" height="6" staggered="true"/>
<box name="spreader" corner="0 0 30" size="10 20 1" material="graphite"/>
<cylinder name="can" centre="90 70" diameter="8" height="10" conductivity="5"/>
<cone name="cone" centre="0 0 50" diameter="8" height="10" up="+x"/>
<sphere name="ball" centre="20 0 50" diameter="8" surface-temperature="60"/>
<spheroid name="egg" centre="40 0 50" diameter="8" height="12"/>
<sink name="rated" centre="80 40" size="20 20 10" resistance="7"/>
<duct corner="-20 -20 -20" size="160 120 90"/>
<grille name="vent" corner="140 -20 -20" size="0 120 90" open-fraction="0.5"/>
<flow-resistance name="filter" corner="-10 -20 -20" size="5 120 90" darcy="1e6 0 0" forchheimer="200 0 0"/>
<fan name="fan" centre="-20 40 20" size="0 60 60" flow="+x">
  <point flow-rate="0.01" pressure="0"/><point flow-rate="0" pressure="50"/>
</fan>
"""


@pytest.fixture(scope="module")
def schema():
    return etree.XMLSchema(file=str(SCHEMAS / "board.xsd"))


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.xml")), ids=lambda path: path.name)
def test_samples_follow_the_schema_and_read_without_warnings(sample, schema):
    schema.assertValid(etree.parse(sample))
    model = read(sample)
    assert sum(part.power for part in model.parts) > 0
    assert not model.warnings


def test_version_1_places_every_solid(tmp_path, schema):
    path = board_xml(tmp_path, VERSION_1, 'version="1" units="mm"')
    schema.assertValid(etree.parse(path))
    model = read(path)
    parts = by_name(model)
    assert bounds_mm(model.boards[0].box) == [0, 0, -2, 100, 80, 0]
    assert bounds_mm(parts["U1"].geometry) == [25, 35, 0, 35, 45, 2]
    assert bounds_mm(parts["HS"].geometry.base) == [15, 20, 2, 45, 60, 5]
    assert bounds_mm(parts["U2"].geometry) == [60, 10, -3, 64, 20, -2]
    assert bounds_mm(parts["pins"].geometry.box) == [56, 9, -11, 68, 21, -5]
    assert bounds_mm(parts["can"].geometry.box) == [86, 66, 0, 94, 74, 10]
    assert bounds_mm(parts["cone"].geometry.box) == [-5, -4, 46, 5, 4, 54]
    assert bounds_mm(parts["egg"].geometry.box) == [36, -4, 44, 44, 4, 56]


def test_version_1_gives_every_value_in_si(tmp_path):
    model = read(board_xml(tmp_path, VERSION_1))
    parts, air = by_name(model), model.conditions
    assert (air.ambient, air.pressure, air.velocity, air.ducted) == (313.15, 8e4, 2, True)
    assert air.gravity == (0, -9.80665, 0)
    assert parts["HS"].geometry.gap == pytest.approx(0.0048)
    assert (parts["HS"].material.conductivity, parts["HS"].contact_resistance) == (390, 0.2)
    assert (parts["pins"].geometry.count, parts["pins"].geometry.pins.section) == (11, "round")
    assert (parts["U1"].junction_to_case, parts["U1"].junction_to_board) == (1, 9)
    assert parts["spreader"].material.orthotropic == (400, 400, 10)
    assert parts["ball"].surface_temperature == 333.15
    assert parts["rated"].known_resistance == 7
    assert warned(model, "rated", "assumed fins")
    vent, porous = model.flow_resistances
    assert vent.box.axes[2] == model.fans[0].box.axes[2] == (1, 0, 0)
    assert vent.forchheimer[2] == pytest.approx(4.0, rel=0.01)  # Idelchik's table, at half open
    assert porous.darcy == (1e6, 0, 0)
    assert model.fans[0].curve == ((0, 50), (0.01, 0))


def test_units_scale_lengths_and_can_be_overridden(tmp_path):
    path = board_xml(tmp_path, '<box size="1 2 3"/>', 'units="in"')
    assert read(path).parts[0].geometry.size == pytest.approx((0.0254, 0.0508, 0.0762))
    overridden = read(path, units="mm")
    assert overridden.parts[0].geometry.size == pytest.approx((0.001, 0.002, 0.003))
    assert warned(overridden, "the file says in")


def test_hand_written_spellings_read_as_the_plain_ones(tmp_path):
    plain = read(board_xml(tmp_path, '<box name="a" centre="1 2 3" size="1.5 2 3" material="aluminium-6061"/>'))
    loose = '<Box Name="a" center="1,2,3" size="1,5 x 2 x 3" material="Aluminum 6061"/>'
    assert read(board_xml(tmp_path, loose, 'UNITS="MM"')) == plain


def test_a_mesh_is_scaled_and_put_on_its_component(tmp_path):
    trimesh.creation.box((20, 10, 4)).apply_translation((500, 0, 0)).export(tmp_path / "lid.stl")
    body = f'{PCB}<component name="U1" centre="30 40" size="8 8 2"/>'
    body += '<mesh name="lid" file="lid.stl" units="mm" on="U1"/>'
    model = read(board_xml(tmp_path, body))
    points = by_name(model)["lid"].geometry.points * 1000
    assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx([20, 35, 2, 40, 45, 6])
    assert model.files == (str(tmp_path / "lid.stl"),)


def test_repeated_names_are_told_apart(tmp_path):
    body = "".join(f'<box name="{name}" size="1 1 1"/>' for name in ("a", "a", "a (2)"))
    assert list(by_name(read(board_xml(tmp_path, body)))) == ["a", "a (3)", "a (2)"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (f"\n<plate-fin-snk {SINK}/>", "line 3: 'plate-fin-snk' is no element.*'plate-fin-sink'"),
        ('<box size="1 1 1" pwoer="2"/>', "line 2: 'pwoer' is no attribute.*'power'"),
        ('<box size="1 -1 1"/>', "size is -1"),
        ('<box size="1 NaN 1"/>', "size is 'NaN'"),
        ('<box size="1 1"/>', "3 numbers"),
        ("<box/>", "size is missing"),
        ('<box size="1 1 1" emissivity="80"/>', "from 0 to 1"),
        ('<box size="1 1 1" power="1,500"/>', "1.500 or 1500"),
        ('<box size="1 1 1">3</box>', "means nothing"),
        ('<plate-fin-sink base="9 9 1" fins="1e9" thickness="1" height="1"/>', "from 1 to 100000"),
    ],
)
def test_what_the_schema_refuses_is_refused_with_its_place(tmp_path, schema, body, message):
    path = board_xml(tmp_path, body)
    assert not schema.validate(etree.parse(path))
    with pytest.raises(InputError, match=f"board.xml.*{message}"):
        read(path)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<plate-fin-sink name="HS" base="40 5 3" fins="6" thickness="1" height="9"/>', "line 2.*'HS'.*do not fit"),
        ('<box size="1 1 1" material="coper"/>', "'coper' is unknown. Did you mean 'copper'"),
        (f'<box name="U1" size="1 1 1"/><plate-fin-sink on="U11" {SINK}/>', "Did you mean 'U1'"),
        ('<box name="a" on="b" size="1 1 1"/><box name="b" on="a" size="1 1 1"/>', "in a circle"),
        (f'{PCB}<component size="1 1 1"/>', "position is missing"),
        (f'{PCB}<component centre="300 10" size="1 1 1"/>', "wholly off"),
        ('<box size="1 1 1" power="1" surface-temperature="50"/>', "exclude each other"),
        ('<box size="1 1 1" junction-to-case="1"/>', "Give both"),
        (f"{PCB}<conditions/><conditions/>", "already has"),
        ('<mesh file="absent.stl"/>', "absent.stl: the file does not exist"),
        ('<mesh file="board.xml"/>', "Name a mesh"),
        ('<mesh file="https://example.invalid/a.stl"/>', "never opened"),
        ("<conditions/>", "neither a part nor a PCB"),
    ],
)
def test_what_makes_no_sense_is_refused(tmp_path, body, message):
    with pytest.raises(InputError, match=message):
        read(board_xml(tmp_path, body))


def test_a_later_version_asks_for_an_update_before_any_of_its_names_is_judged(tmp_path):
    with pytest.raises(InputError, match=r"version 2.*Update"):
        read(board_xml(tmp_path, "<novelty/>", 'version="2" units="mm" novel="1"'))
