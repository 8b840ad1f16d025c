"""ECXML and FloXML."""

import math

import pytest
from lxml import etree

from compactgen.errors import InputError
from compactgen.geometry import Fins
from compactgen.readers import read
from compactgen.recognise.blocks import merge_block_sinks
from inputs import bounds_mm, by_name, warned
from thermal_xml import CM, O, ecxml, element, floxml, left_out, powers


def solid(name, location=O, size=CM, **values):
    return element("solid3dBlock", name, location=location, size=size, **{"material": "Metal"} | values)


def source(location, size, power):
    return element("sourceBlock", "heat", location=location, size=size, powerDissipation=power)


def axes(x, y, z):
    return {
        f"local_{name}": dict(zip("ijk", axis, strict=True)) for name, axis in zip("xyz", (x, y, z), strict=True)
    }


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        ("flotherm_Heatsink.ecxml", "Heatsink-Windtunnel-FullModel.xml", [20]),
        ("flotherm_all.ecxml", "All-Objects-Attributes-Settings-FullModel.xml", [33, 30]),
    ],
)
def test_a_model_in_both_formats_gives_the_same_sinks(shared, first, second, counts):
    models = [
        merge_block_sinks(read(shared / "public-files" / name)) for name in (f"ecxml/{first}", f"floxml/{second}")
    ]
    ours, theirs = ([part for part in model.parts if isinstance(part.geometry, Fins)] for model in models)
    assert [part.geometry.count for part in ours] == counts
    for a, b in zip(ours, theirs, strict=True):
        assert (a.name, a.power, a.material.conductivity) == (b.name, b.power, b.material.conductivity)
        a, b = a.geometry, b.geometry
        assert (a.type, a.count, a.box.axes) == (b.type, b.count, b.box.axes)
        for field in ("thickness", "gap", "height", "porosity", "wetted_area"):
            assert getattr(a, field) == pytest.approx(getattr(b, field), rel=1e-5)
        assert bounds_mm(a.base) == pytest.approx(bounds_mm(b.base), abs=1e-3)


def test_the_wind_tunnel_keeps_its_flow_ambient_and_power(shared):
    model = read(shared / "public-files/floxml/Heatsink-Windtunnel-FullModel.xml")
    air = model.conditions
    assert (air.ambient, air.flow, air.ducted, air.gravity) == (318.15, (0, 0, 1), True, (0, -9.81, 0))
    assert air.velocity * model.domain.size[0] * model.domain.size[1] == pytest.approx(0.001)
    assert powers(model)["Base"] == sum(powers(model).values()) == 1


@pytest.mark.parametrize(
    "name", ["ecxml/flotherm_all.ecxml", "floxml/All-Objects-Attributes-Settings-FullModel.xml"]
)
def test_every_object_of_a_catalogue_is_converted_or_listed(shared, name):
    path = shared / "public-files" / name
    model = read(path)
    kept = {
        item.name for item in (*model.parts, *model.boards, *model.fans, *model.flow_resistances, *model.skipped)
    }
    assert set(etree.parse(path).xpath("//geometry/*[not(self::assembly)]/name/text()")) <= kept


def test_a_reference_to_an_absent_file_is_said(shared):
    with pytest.raises(InputError, match=r"PCB\.pdml, which is absent"):
        read(shared / "public-files/floxml/PDML-Referencing-FullModel.xml")


def test_a_source_divides_by_the_volume_that_it_shares(tmp_path):
    model = read(
        ecxml(tmp_path, solid("a"), solid("b", (0.01, 0, 0)), source((0.007, 0, 0), (0.004, 0.01, 0.01), 8))
    )
    assert powers(model) == pytest.approx({"a": 6, "b": 2})


def test_a_source_goes_to_the_later_of_two_nested_solids(tmp_path):
    die = ((0.002, 0.002, 0.002), (0.004, 0.004, 0.001))
    model = read(ecxml(tmp_path, solid("mould"), solid("die", *die), source(*die, 2)))
    assert powers(model) == pytest.approx({"mould": 0, "die": 2})


def test_later_solids_replace_an_earlier_one_and_take_its_power(tmp_path):
    halves = [solid(name, (x, 0, 0), (0.005, 0.01, 0.01)) for name, x in (("left", 0), ("right", 0.005))]
    model = read(ecxml(tmp_path, solid("old", powerDissipation=4), *halves))
    assert powers(model) == pytest.approx({"left": 2, "right": 2})
    assert warned(model, "old", "replaced by the later left, right")


def test_a_later_solid_cuts_back_the_end_of_another_material(tmp_path):
    pad = solid("pad", (0, 0, 0.008), (0.01, 0.01, 0.004), material="Plastic")
    lid = solid("lid", (-0.01, -0.01, 0.011), (0.03, 0.03, 0.002))
    parts = by_name(read(ecxml(tmp_path, solid("chip", powerDissipation=1), pad, lid)))
    assert [bounds_mm(part.geometry)[2::3] for part in parts.values()] == [[0, 8], [8, 11], [11, 13]]
    assert parts["chip"].power == 1


def test_a_thin_layer_is_not_replaced_by_the_solid_that_only_touches_it(tmp_path):
    foil = solid("foil", (0, 0, 0.01), (0.01, 0.01, 5e-6), material="Plastic")
    assert list(by_name(read(ecxml(tmp_path, foil, solid("a"), solid("b", (0, 0, 0.010005)))))) == [
        "foil",
        "a",
        "b",
    ]


def test_a_sheet_between_two_solids_is_their_contact_resistance(tmp_path):
    sheet = element("solid2dBlock", "TIM", location=(0, 0, 0.01), size=(0.01, 0.01, 2e-4), material="Plastic")
    parts = by_name(read(ecxml(tmp_path, solid("chip"), sheet, solid("lid", (0, 0, 0.01)))))
    assert {name: part.contact_resistance for name, part in parts.items()} == pytest.approx(
        {"chip": 0, "lid": 2e-4 / (0.5 * 1e-4)}
    )


def test_ecxml_accounts_for_negative_and_unknown_power(tmp_path):
    cad = element("externalMcadFile", "housing", powerDissipation=3)
    odd = solid("a", powerDissipation=1, surfaceTemperature=350)
    model = read(ecxml(tmp_path, odd, source(O, CM, -2), cad, valid=False))
    assert (powers(model), left_out(model)) == ({"a": 1}, {"heat": -2, "housing": 3})
    assert warned(model, "housing: 3 W not applied")
    assert warned(model, "a: <surfaceTemperature> is not used")


def test_a_flat_source_on_a_face_heats_that_solid_despite_rounding(tmp_path):
    flat = element("source2dBlock", "s", location=(0, 0, 0.0100000002), size=CM, plane="+xy", powerDissipation=3)
    assert powers(read(ecxml(tmp_path, solid("a"), solid("beside", (0.01, 0, 0)), flat))) == {"a": 3, "beside": 0}


@pytest.mark.parametrize(
    ("x", "owner", "words"), [(0.005, "a", "partly in air"), (0.05, "heat", "touches no solid")]
)
def test_power_in_the_air_is_kept_and_said(tmp_path, x, owner, words):
    model = read(ecxml(tmp_path, solid("a"), source((x, 0, 0), CM, 5)))
    assert powers(model)[owner] == sum(powers(model).values()) == 5
    assert warned(model, "heat", words)


def test_ecxml_objects_face_along_their_plane(tmp_path):
    size = (0.002, 0.04, 0.03)
    model = read(
        ecxml(
            tmp_path,
            element("solidCylinder", "can", location=O, size=(0.01, 0.03, 0.01), plane="+xz", material="Metal"),
            element("twoResistorModel", "U1", location=O, size=CM, plane="-xy", thetaJC=2, thetaJB=7),
            element("grille", "vent", location=O, size=size, plane="+yz", lossCoefficient=1.5, freeAreaRatio=0.5),
            element(
                "flowResistance", "foam", location=O, size=CM, lossCoefficient=(9, 0, 0), freeAreaRatio=(1, 1, 1)
            ),
            element(
                "rectangular2dFan", "fan", location=O, size=size, plane="-yz", flowDefinition={"fixedFlowRate": 0.1}
            ),
            element("heatsink", "HS", active="true", parts=solid("base")),
            element("assembly", "spare", active="false", geometry=solid("off", powerDissipation=9)),
        )
    )
    parts, (vent, foam), (fan,) = by_name(model), model.flow_resistances, model.fans
    assert (parts["can"].geometry.box.axes[2], parts["can"].geometry.box.size[2]) == ((0, 1, 0), 0.03)
    assert (parts["U1"].geometry.axes[2], parts["U1"].junction_to_board) == ((0, 0, -1), 7)
    assert (bounds_mm(vent.box), vent.forchheimer, foam.forchheimer) == ([0, 0, 0, 0, 40, 30], (0, 0, 6), (9, 0, 0))
    assert (fan.box.axes[2], fan.flow_rate) == ((-1, 0, 0), 0.1)
    assert list(parts) == ["can", "U1", "base"]
    assert ([item.name for item in model.skipped], left_out(model)) == (["spare", "off"], {"off": 9})


def test_a_laminate_block_under_parts_is_a_pcb_and_a_pad_under_a_sink_is_not(tmp_path):
    stack = [
        solid("card", (0, 0, 0), (0.1, 0.002, 0.08), material="FR4"),
        solid("chip", (0.01, 0.002, 0.01), (0.02, 0.002, 0.02), material="Plastic", powerDissipation=1),
        solid("pad", (0, 0.004, 0), (0.04, 0.001, 0.04), material="Plastic"),
        solid("plate", (0, 0.005, 0), (0.04, 0.003, 0.04)),
    ]
    model = read(ecxml(tmp_path, *stack))
    (board,) = model.boards
    assert (board.name, board.box.axes[2], bounds_mm(board.box)) == ("card", (0, 1, 0), [0, 0, 0, 100, 2, 80])
    assert list(by_name(model)) == ["chip", "pad", "plate"]


def test_an_enclosure_is_sealed_until_a_fan_pierces_it(tmp_path):
    box = element(
        "enclosure",
        "box",
        active="true",
        location=(-0.02,) * 3,
        size=(0.06,) * 3,
        material="Metal",
        wallThickness=0.002,
    )
    flow = {"fixedFlowRate": 0.01}
    fan = element("rectangular2dFan", "fan", location=(-0.02, 0, 0), size=CM, plane="+yz", flowDefinition=flow)
    assert bounds_mm(read(ecxml(tmp_path, box, solid("a"))).enclosure.box) == [-18] * 3 + [38] * 3
    vented = read(ecxml(tmp_path, box, solid("a"), fan))
    assert (vented.enclosure, vented.conditions.ducted, bounds_mm(vented.domain)) == (
        None,
        True,
        [-18] * 3 + [38] * 3,
    )


@pytest.mark.parametrize(
    ("objects", "message"),
    [
        (solid("a") + solid("b", size=(1, -1, 1)), "line 2, solid3dBlock 'b': <y> of <size> is -1"),
        (solid("a", powerDissipation="NaN"), "powerDissipation.*'NaN'"),
        (solid("a", material="Unobtainium"), "'Unobtainium' is unknown"),
        ("<solid3dBlock><name>a</name></solid3dBlock>", "has no <location>"),
        ("", "no solid"),
    ],
)
def test_bad_ecxml_is_refused_with_its_place(tmp_path, objects, message):
    with pytest.raises(InputError, match=message):
        read(ecxml(tmp_path, objects, valid=False))


def test_floxml_frames_nest_and_materials_pass_down(tmp_path):
    cuboid = element("cuboid", "a", position=(0.001, 0, 0), size=(0.002, 0.003, 0.004))
    can = element("cylinder", "can", position=O, radius=0.002, height=0.01)
    mirrored = axes((1, 0, 0), (0, 0, 1), (0, 1, 0))
    inner = element("assembly", "inner", position=(0.01, 0, 0), orientation=mirrored, geometry=cuboid + can)
    turned = axes((0, 1, 0), (-1, 0, 0), (0, 0, 1))
    outer = element("assembly", "outer", position=(0.1, 0, 0), orientation=turned, material="Metal", geometry=inner)
    parts = by_name(read(floxml(tmp_path, outer)))
    assert bounds_mm(parts["a"].geometry) == [96, 11, 0, 100, 13, 3]
    assert bounds_mm(parts["can"].geometry.box) == [90, 8, -2, 100, 12, 2]
    assert parts["a"].material.conductivity == 180


def test_a_floxml_pcb_mixes_its_layers_and_carries_its_components(tmp_path):
    components = "".join(
        element(
            "component",
            side,
            position=(0.01, 0.02),
            size=(0.004, 0.004, 0.001),
            side=side,
            power=1,
            modeling_options="discrete",
        )
        for side in ("top", "bottom")
    )
    pcb = element(
        "pcb",
        "P",
        position=O,
        size=(0.1, 0.05),
        thickness=0.002,
        percent_conductor_by_vol=10,
        components=components,
    )
    model = read(floxml(tmp_path, pcb))
    assert model.boards[0].in_plane == pytest.approx(0.1 * 390 + 0.9 * 0.3)
    assert [bounds_mm(part.geometry) for part in model.parts] == [[10, 20, 2, 14, 24, 3], [10, 20, -1, 14, 24, 0]]


def test_a_two_resistor_network_becomes_one_package(shared):
    (part,) = read(shared / "public-files/floxml/2R-Model.xml").parts
    assert (part.power, part.junction_to_case, part.junction_to_board) == (3.2, 1.2, 22.2)
    assert (bounds_mm(part.geometry), part.geometry.axes[2]) == ([1000, 1000, 1000, 1040, 1040, 1002], (0, 0, 1))


def test_floxml_sinks_take_the_values_of_their_style(tmp_path):
    widths = {"uniform_width": 0.009, "tapered_base_width": 0.002, "tapered_tip_width": 0.001}
    plates = {"number_internal_fins": 3, "center_gap": 0.004}
    plates["internal_fins"] = {"fin_height": 0.02, "fin_style": "full_taper", **widths}
    pins = {"pins_in_x_direction": 4, "pins_in_y_direction": 3}
    pins["pin_geometry"] = {"pin_height": 0.01, "pin_type": "circular", "circular_diameter": 0.003, **widths}
    base = (0.05, 0.04, 0.003)
    model = read(
        floxml(
            tmp_path,
            element(
                "heatsink",
                "A",
                position=O,
                heat_sink_type="plate_fin",
                heat_sink_base=base,
                plate_definition=plates,
            ),
            element(
                "heatsink", "B", position=O, heat_sink_type="pin_fin", heat_sink_base=base, pin_definition=pins
            ),
        )
    )
    a, b = (part.geometry for part in model.parts)
    assert (a.count, a.thickness, b.count, b.thickness, b.pins.section) == (5, 0.0015, 12, 0.003, "round")
    assert warned(model, "A", "center_gap")


def test_floxml_losses_and_fans_follow_their_definitions(tmp_path):
    law = {"a_coefficient": 100, "b_coefficient": 8, "free_area_ratio": 0.5, "length_scale": 1, "index": 0}
    laws = {f"resistance_{axis}": law for axis in "xyz"}
    holes = {"hole_type": "round", "diameter": 0.004, "coverage": {"pitch": (0.005, 0.005)}}
    model = read(
        floxml(
            tmp_path,
            element("cuboid", "a", size=CM),
            element("resistance", "foam", position=O, size=CM, resistance="R"),
            element(
                "perforated_plate",
                "vent",
                position=O,
                size=(1, 1),
                loss_coefficient=2,
                loss_coefficient_based_on="device_velocity",
                **holes,
            ),
            element(
                "fan",
                "F",
                position=O,
                fan_geometry={"axial_geom": {"outer_diameter": 0.04}},
                derating_factor=0.5,
                fan="C",
            ),
            resistances=element("resistance_att", "R", loss_coefficients_based_on="approach_velocity", **laws),
            fans=element(
                "fan_att",
                "C",
                flow_type="normal",
                flow_spec="linear",
                open_volume_flow_rate=0.02,
                stagnation_pressure=80,
            ),
        )
    )
    foam, vent = model.flow_resistances
    assert (foam.darcy, foam.forchheimer) == ((50,) * 3, (8,) * 3)
    assert vent.forchheimer[2] == pytest.approx(2 / (math.pi * 4 / 25) ** 2)
    assert model.fans[0].curve == ((0, 20), (0.01, 0))


def test_a_domain_that_leaves_solids_out_is_listed_instead_of_cutting_them(tmp_path):
    domain = {"solution_domain": {"position": (1, 1, 1), "size": CM}}
    model = read(floxml(tmp_path, element("cuboid", "a", size=CM), rest=domain))
    assert (model.domain, [item.name for item in model.skipped]) == (None, ["solution domain"])
