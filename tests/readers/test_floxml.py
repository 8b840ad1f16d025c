"""FloXML, element by element."""

import re

import pytest
from lxml import etree

from compactgen.readers import floxml as reader
from compactgen.readers import read
from compactgen.readers.xmltree import Record
from inputs import bounds_mm, by_name, warned
from thermal_xml import CM, FILES, O, element, floxml, left_out, powers, schema

BLOCK = element("cuboid", "a", material="Metal")
MIRRORED = {
    f"local_{a}": dict(zip("ijk", b, strict=True))
    for a, b in zip("xyz", ((1, 0, 0), (0, -1, 0), (0, 0, 1)), strict=True)
}


def points(kind, quantity, *pairs):
    return "".join(f"<{kind}><temperature>{t}</temperature><{quantity}>{v}</{quantity}></{kind}>" for t, v in pairs)


def domain(position=O, size=CM, **values):
    return {"solution_domain": {"position": position, "size": size, **values}}


def names_in_schema(shared):
    files = (shared / "public-files/floxml/schema").glob("*.xsd")
    return {name for file in files for name in etree.parse(file).xpath("//*[local-name()='element']/@name")}


def test_the_fixtures_are_valid_and_leave_nothing_unread(shared):
    for path in sorted(FILES.glob("*xml")):
        document = etree.parse(path)
        schema(document.getroot().tag, shared / "public-files").assertValid(document)
        assert not warned(read(path), "not used"), path.name


def test_no_tag_is_guessed(shared, monkeypatch):
    known, asked, holds = names_in_schema(shared), set(), Record.__contains__
    monkeypatch.setattr(Record, "__contains__", lambda self, name: asked.add(name) or holds(self, name))
    for path in [*FILES.glob("flo_*"), *(shared / "public-files/floxml").glob("[2AHN]*.xml")]:
        read(path)
    assert len(asked) > 200
    assert asked | reader.READERS.keys() | reader.VOCABULARY.neutral.keys() <= known
    for pattern in reader.VOCABULARY.harmless.pattern.split("|"):
        assert any(re.fullmatch(pattern, name) for name in known), pattern


def test_every_watt_of_the_catalogue_is_applied_or_named(shared):
    model = read(shared / "public-files/floxml/All-Objects-Attributes-Settings-FullModel.xml")
    five_heated, source, component, die, controller = 5 * 12.5, 23.3, 0.55, 3.233, 0.676
    assert sum(powers(model).values()) == pytest.approx(five_heated + source + component + die + controller)
    assert left_out(model) == {"Rack-001": 12500, "Fan-1 motor": 1}


def test_an_element_that_is_not_read_is_named_unless_it_changes_nothing(tmp_path):
    surfaces = element("surface_att", "rough", emissivity=0.5, roughness=1e-3, rsurf_fluid=0, area_factor=2)
    surfaces += element("surface_att", "smooth", emissivity=0.5, roughness=0, area_factor=1.0)
    surfaces += element("surface_att", "spare", emissivity=0.5, roughness=1e-3)
    solids = [
        element("cuboid", n, position=(x, 0, 0), all_surface=n, hidden="true")
        for x, n in enumerate(("rough", "smooth"))
    ]
    model = read(
        floxml(tmp_path, *solids, surfaces=surfaces, rest={"model": {"modeling": {"dimensionality": "2d"}}})
    )
    assert [text.partition(" not used")[0] for text in model.warnings] == [
        "rough: <roughness>, <area_factor> are",
        "model: <dimensionality> is",
    ]


def test_inactive_objects_are_named_with_their_power(tmp_path):
    inner = element("cuboid", "b", thermal="2 W") + element("die", "c", position=O, size=CM, uniform_power=3)
    spare = element("assembly", "spare", position=O, ignore="true", geometry=inner)
    model = read(floxml(tmp_path, BLOCK, spare, element("cuboid", "d", active="false", thermal="4 W")))
    assert (powers(model), left_out(model)) == ({"a": 0}, {"b": 2, "c": 3, "d": 4})
    assert model.warnings[0] == "d, c, b: 9 W not applied (inactive or ignored)"


@pytest.mark.parametrize(
    ("stated", "power"),
    [
        (
            {"thermal_model": "fixed_heat_flow", "fixed_heat_flow": "power_area", "power_area": 1000, "power": 7},
            0.6,
        ),
        ({"thermal_model": "conduction", "fixed_heat_flow": "power_area", "power_area": 1000, "power": 7}, 7),
        ({"thermal_model": "joule_heating", "joule_heating": {"using": "current", "current": 100}}, 100**2 * 2e-4),
        ({"thermal_model": "joule_heating", "joule_heating": {"using": "voltage", "voltage": 0.01}}, 1e-4 / 2e-4),
    ],
)
def test_a_thermal_attribute_follows_its_model(tmp_path, stated, power):
    law = {"type": "constant", "resistivity_value": 2e-6}
    wire = element("isotropic_material_att", "Wire", conductivity=10, electrical_resistivity=law)
    bar = element("cuboid", "a", thermal="T", material="Wire")
    model = read(floxml(tmp_path, bar, materials=wire, thermals=element("thermal_att", "T", **stated)))
    assert powers(model) == pytest.approx({"a": power})


@pytest.mark.parametrize(
    ("stated", "power", "words"),
    [
        ({"type": "volume", "power": 2e6}, 2, ""),
        ({"type": "area", "power": 3e4}, 3, ""),
        (
            {
                "type": "non_linear",
                "non_linear_curve": points("power_temp_curve_point", "power", (313.15, 1), (353.15, 3)),
            },
            2,
            "varies",
        ),
        ({"type": "linear", "value": 300, "linear_coefficient": 2}, 0, "its power is not applied"),
        ({"type": "total", "power": -4}, 0, "-4 W not applied"),
    ],
)
def test_a_source_follows_its_type(tmp_path, stated, power, words):
    heat = element("source_att", "S", applies_to="temperature", **stated)
    model = read(floxml(tmp_path, BLOCK, element("source", "s", source="S"), sources=heat))
    assert powers(model) == pytest.approx({"a": power})
    assert warned(model, words)


def test_a_fixed_source_holds_a_solid_or_a_face(tmp_path):
    held = element("source_att", "S", applies_to="temperature", type="fixed", value=310)
    (part,) = read(floxml(tmp_path, BLOCK, element("source", "s", source="S"), sources=held)).parts
    flat = element("source", "s", source="S", collapse={"type": "high_face", "direction": "z_direction"})
    (wall,) = read(floxml(tmp_path, BLOCK, flat, sources=held)).walls
    assert (part.surface_temperature, wall.temperature, wall.box.axes[2]) == (310, 310, (0, 0, 1))


def test_conductivities_follow_their_input_method(tmp_path):
    curve = points("conductivity_curve_point", "conductivity", (313.15, 10), (353.15, 30))
    board = element(
        "biaxial_material_att",
        "B",
        in_plane_input_method="table",
        in_plane_conductivity=99,
        in_plane_conductivity_curve=curve,
        normal_conductivity=0,
    )
    (part,) = read(floxml(tmp_path, element("cuboid", "a"), materials=board, rest={"material": "B"})).parts
    assert part.material.orthotropic == pytest.approx((20, 20, 0), abs=0.002)


def test_faces_keep_their_names_in_a_mirrored_frame(tmp_path):
    exchange = element(
        "surface_exchange_att",
        "H",
        heat_transfer_method="surface",
        heat_transfer_coefficient="specified",
        specified_constant_value=40,
    )
    cuboid = element("cuboid", "a", orientation=MIRRORED, y_high_surface_exchange="H")
    (wall,) = read(floxml(tmp_path, cuboid, surface_exchanges=exchange)).walls
    assert (bounds_mm(wall.box), wall.box.axes[2]) == ([0, -10, 0, 10, -10, 10], (0, -1, 0))
    assert (wall.coefficient, wall.temperature) == (40, None)


def test_surfaces_give_a_mean_emissivity_and_a_contact_resistance(tmp_path):
    surfaces = element("surface_att", "paint", emissivity=0.9) + element(
        "surface_att", "grease", emissivity=0.3, rsurf_solid=5e-5
    )
    chip = element("cuboid", "chip", all_surface="paint", z_high_surface="grease", z_low_radiation="none")
    dark = element("radiation_att", "none", surface="non_radiating")
    lid = element("cuboid", "lid", position=(0.005, 0, 0.01))
    parts = by_name(read(floxml(tmp_path, chip, lid, surfaces=surfaces, radiations=dark)))
    assert parts["chip"].emissivity == pytest.approx((4 * 0.9 + 0.3) / 6)
    assert parts["lid"].contact_resistance == pytest.approx(5e-5 / 5e-5)


def test_a_network_is_reduced_as_on_cold_plates(tmp_path):
    links = [("junction", "top_inner", 2), ("junction", "top_outer", 6), ("junction", "internal_node_1", 3)]
    links += [("internal_node_1", "bottom_inner", 4), ("internal_node_1", "bottom_outer", 12)]
    network = "".join(
        f"<resistance><node_i>{i}</node_i><node_j>{j}</node_j><resistance>{r}</resistance></resistance>"
        for i, j, r in links
    )
    text = re.sub(
        "<network>.*</network>", f"<network>{network}</network>", (FILES / "flo_delphi.xml").read_text(), flags=re.S
    )
    (tmp_path / "model.xml").write_text(text)
    part = by_name(read(tmp_path / "model.xml"))["U1"]
    assert (part.junction_to_case, part.junction_to_tab) == pytest.approx((2 * 6 / 8, 3 + 4 * 12 / 16))
    assert bounds_mm(part.geometry) == [50, 30, 1.6, 70, 50, 3.6]


def test_a_bent_heat_pipe_shares_its_resistance_by_length(tmp_path):
    legs = element("network_cuboid", "x", size=(0.03, 0.005, 0.005))
    legs += element("network_cuboid", "y", position=(0.03, 0, 0), size=(0.005, 0.09, 0.005))
    pipe = element(
        "heatpipe", "HP", position=O, effective_thermal_resistance=0.4, maximum_heat_flow=5, network_cuboids=legs
    )
    model = read(floxml(tmp_path, pipe, element("cuboid", "a", position=(0, 0, -0.01), thermal="6 W")))
    assert [part.heat_pipe for part in model.parts] == pytest.approx([0.1, 0.3, None])
    assert warned(model, "HP", "limit of 5 W")


def test_a_board_takes_copper_from_its_mass_and_power_from_a_smeared_component(tmp_path):
    smeared = element(
        "component", "all", position=(0, 0), size=CM, side="top", power=3, modeling_options="apply_over_board"
    )
    mass = 1e-5 * (0.1 * 8930 + 0.9 * 1900)
    pcb = element(
        "pcb",
        "P",
        position=O,
        size=(0.1, 0.1),
        thickness=1e-3,
        conducting_type="board_mass",
        board_mass=mass,
        percent_conductor_by_vol=50,
        components=smeared,
    )
    model = read(floxml(tmp_path, pcb))
    assert (model.parts, powers(model)) == ((), {"P": 3})
    assert model.boards[0].in_plane == pytest.approx(0.1 * 390 + 0.9 * 0.3)


def test_an_enclosures_walls_have_their_own_thickness(tmp_path):
    plug = element("hole", "plug", size=(0.001, 0.001), position=(0, 0), replace_with={"type": "material"})
    walls = {
        "wall_thickness": 0.002,
        "modeling_level": "thick",
        "x_low_wall_thickness": 0.004,
        "z_high_wall_modeling": "thin",
    }
    box = element("enclosure", "box", position=(-0.02,) * 3, size=(0.06,) * 3, x_low_holes=plug, **walls)
    assert bounds_mm(read(floxml(tmp_path, box, BLOCK)).enclosure.box) == [-16, -18, -18, 38, 38, 40]


@pytest.mark.parametrize("walls", [True, False])
def test_a_domain_that_ends_on_a_sealed_box_gives_it_a_coefficient(tmp_path, walls):
    place = {"position": (-0.02,) * 3, "size": (0.06,) * 3}
    box = element("enclosure", "box", **place, wall_thickness=0.002, modeling_level="thick") * walls
    shut = {} if walls else {f"{axis}_{side}_boundary": "symmetry" for axis in "xyz" for side in ("low", "high")}
    room = element("ambient_att", "room", temperature=320, heat_transfer_coeff=12)
    model = read(floxml(tmp_path, box, BLOCK, ambients=room, rest=domain(**place, all_ambient="room", **shut)))
    assert (model.enclosure.outside_coefficient, model.conditions.ambient) == pytest.approx((12, 320))


def test_a_cold_plate_is_a_wall_and_not_the_ambient(tmp_path):
    plate = element("ambient_att", "plate", temperature=350, heat_transfer_coeff=800)
    rest = domain((-0.01, -0.01, 0.002), (0.03,) * 3, z_low_ambient="plate") | {
        "model": {"global": {"ambient_temperature": 300}}
    }
    model = read(floxml(tmp_path, BLOCK, ambients=plate, rest=rest))
    (wall,) = model.walls
    assert (model.conditions.ambient, wall.temperature, wall.coefficient) == (300, 350, 800)
    assert bounds_mm(wall.box) == [0, 0, 0, 10, 10, 0]


def test_a_sink_with_a_stated_coefficient_has_that_resistance(tmp_path):
    exchange = element(
        "surface_exchange_att",
        "H",
        heat_transfer_method="surface",
        heat_transfer_coefficient="constant",
        specified_constant_value=5,
    )
    fins = {
        "number_internal_fins": 2,
        "internal_fins": {"fin_height": 0.01, "fin_style": "uniform", "uniform_width": 0.002},
    }
    shape = {"heat_sink_base": (0.05, 0.04, 0.003), "heat_sink_type": "plate_fin", "plate_definition": fins}
    sink = element("heatsink", "HS", position=O, material="Metal", all_surface_exchange="H", **shape)
    (part,) = read(floxml(tmp_path, sink, surface_exchanges=exchange)).parts
    assert part.known_resistance == pytest.approx(1 / (5 * part.geometry.wetted_area), rel=0.005)
