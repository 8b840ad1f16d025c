"""Every named body is in the result or is accounted for, and a role overrides what it was taken for."""

from pathlib import Path

import pytest
from manifold3d import CrossSection, Manifold

import coolers
from compactgen import Options, pipeline
from compactgen.errors import InputError
from compactgen.readers.table import write_table
from solids import ASKEW, MM, block, layout_of, mesh_of, plate_pieces, plate_sink, radial_pieces, round_pin, union

CAD = Path(__file__).parents[1] / "fixtures" / "cad"


def inspected(folder, source, table=None, **options):
    """`source` is a file among the fixtures, or solids by name."""
    path = CAD / f"{source}.stl.gz" if isinstance(source, str) else folder / "model.stl"
    if not isinstance(source, str):
        path.write_text(coolers.named_stl(**source))
    if table:
        (folder / "parts.csv").write_text(table)
    return pipeline.inspect(path, Options(units="mm", parts=table and folder / "parts.csv", **options))


def kinds(layout):
    found = {body.name: "sink" if body.fins else "solid" for body in layout.parts}
    return (
        found | {board.name: "pcb" for board in layout.boards} | {item.name: item.kind for item in layout.skipped}
    )


def test_a_pcb_is_a_board_and_its_capacitors_are_parts(tmp_path):
    layout = inspected(tmp_path, "board_caps", power=10)
    assert kinds(layout) == {"PCB": "pcb", **dict.fromkeys(["U1", "C1", "C2", "C3"], "solid")}
    assert (layout.boards[0].box.size[2], sum(body.power for body in layout.parts)) == pytest.approx((1.6 * MM, 10))
    powered = inspected(tmp_path, "board_caps", (CAD / "caps.csv").read_text())
    assert {body.name: body.power for body in powered.parts if body.power} == {"U1": 2, "C1": 0.5}


def test_a_pcb_without_names_is_known_by_what_it_carries_and_keeps_its_outline(tmp_path):
    section = (
        CrossSection.square((100, 80))
        - CrossSection.square((30, 20))
        - CrossSection.square((9, 9)).translate((60, 60))
    )
    cans = [round_pin(8, 8, 16).translate((40 + 15 * i, 30, 1.6)) for i in range(4)]
    layout = layout_of(mesh_of(Manifold.extrude(section, 1.6), *cans, rotation=ASKEW), tmp_path)
    (board,) = layout.boards
    assert [body.shape for body in layout.parts] == ["cylinder"] * 4
    assert [len(loop) for loop in (board.outline, *board.cut_outs)] == [6, 4]


def test_a_connector_on_a_pcb_is_no_sink_but_a_sink_is(tmp_path):
    header = block((30, 7.5, 2.5)) + union(
        block((0.6, 0.6, 8), (1 + 2.5 * i, 1 + 2.5 * j, 0)) for i in range(12) for j in range(3)
    )
    bodies = {
        "board": block((200, 100, 1.6), (-10, -20, -1.6)),
        "J1": header.translate((100, 0, 0)),
        "Body7": plate_sink(),
    }
    assert kinds(inspected(tmp_path, bodies)) == {"board": "pcb", "J1": "solid", "Body7": "sink"}
    assert kinds(inspected(tmp_path, bodies, "reference,role\nJ1,sink"))["J1"] == "sink"


def test_fins_with_a_base_of_their_own_stay_apart_from_their_chip(tmp_path):
    sink, chip = inspected(tmp_path, "fins_on_cpu").parts
    assert (sink.name, sink.fins.base.size[2], chip.name) == ("FINS", pytest.approx(3 * MM), "CPU")


def test_joined_bodies_are_listed_with_their_cause_and_a_role_frees_them(tmp_path):
    base, *fins = plate_pieces(count=4)
    bodies = {"slab": base, "blade1": fins[0], "blade2": fins[1], "blade3": fins[2], "fin4": fins[3]}
    bodies["chip"] = block((10, 10, 2), (0, 0, -2))
    layout = inspected(tmp_path, bodies)
    assert kinds(layout) == dict.fromkeys(bodies, "joined") | {"slab": "sink", "chip": "solid"}
    reasons = {item.name: item.reason for item in layout.skipped}
    assert "joined to slab, as it is one of 4 alike" in reasons["blade1"] and "named as a fin" in reasons["fin4"]
    freed = inspected(tmp_path, bodies, "reference,role\nfin4,solid")
    assert (kinds(freed)["fin4"], freed.parts[0].fins.count) == ("solid", 3)
    assert kinds(inspected(tmp_path, bodies, "reference,role\nslab,pcb")) == dict.fromkeys(bodies, "solid") | {
        "slab": "pcb"
    }


def test_a_tower_of_named_sheets_and_pipes_is_one_sink_on_its_foot(tmp_path):
    pipes = {f"pipe{i}": Manifold.cylinder(60, 3, 3, 16).translate((x, 0, 2)) for i, x in enumerate((-15, 15))}
    sheets = {f"sheet{i}": block((70, 30, 0.4), (-35, -15, 30 + 2.4 * i)) for i in range(10)}
    bodies = {"foot": block((40, 24, 8), (-20, -12, 0)), **pipes, **sheets}
    layout = inspected(tmp_path, bodies, "reference,power,heat_pipe\nfoot,10,\npipe*,,0.3", velocity=2.0)
    foot, tower = pipeline.convert(layout).parts
    assert (tower.fins.count, tower.fins.cores.count, tower.fins.cores.conductivity > 2000) == (10, 2, True)
    assert tower.heat > 8 and foot.temperature - tower.temperature < 5


def test_a_rotor_is_left_out_by_its_name_or_its_pitched_blades(tmp_path):
    named = inspected(tmp_path, "fan_and_sink", power=10)
    assert (kinds(named), named.parts[0].power) == ({"HS": "sink", "FAN": "fan"}, 10)
    frame = block((52, 52, 10), (-26, -26, -1)) - Manifold.cylinder(10, 24, 24, 32).translate((0, 0, -1))
    fan = [solid.translate((40, 30, 35)) for solid in (coolers.rotor(), frame)]
    radial = union(radial_pieces(count=8)).translate((200, 0, 0))
    layout = layout_of(mesh_of(plate_sink(), *fan, radial, rotation=ASKEW), tmp_path)
    assert [kinds(layout)[f"model ({number})"] for number in (1, 2, 3, 4)] == ["sink", "fan", "fan", "sink"]


@pytest.mark.parametrize("solid", [coolers.coil, coolers.rotor])
def test_a_lone_coil_or_rotor_is_a_plain_solid(tmp_path, solid):
    layout = layout_of(mesh_of(solid(), rotation=ASKEW), tmp_path)
    assert kinds(layout) == {"model": "solid"} and "no heat sink" in layout.warnings[0]


@pytest.mark.parametrize(
    ("source", "name", "role", "kind"),
    [
        ("fan_and_sink", "FAN", "sink", "sink"),
        ("fan_and_sink", "FAN", "solid", "solid"),
        ("fins_on_cpu", "FINS", "solid", "solid"),
        ("fins_on_cpu", "FINS", "fan", "fan"),
        ("fins_on_cpu", "CPU", "pcb", "pcb"),
        ("board_caps", "PCB", "solid", "solid"),
        ("board_caps", "C2", "ignore", "ignored"),
        ("finned_cup", "CASE/solid 1", "ignore", "ignored"),
    ],
)
def test_a_role_overrides_the_reading(tmp_path, source, name, role, kind):
    assert kinds(inspected(tmp_path, source, f"reference,role\n{name},{role}"))[name] == kind


def test_the_power_of_an_ignored_body_is_named_as_lost(tmp_path):
    layout = inspected(tmp_path, "board_caps", "reference,role,power\nC2,ignore,3\nU1,,2")
    assert (sum(item.power for item in layout.skipped), "3 W not applied" in layout.warnings[0]) == (3, True)


def test_a_model_without_any_body_left_is_refused(tmp_path):
    with pytest.raises(InputError, match="fan or is ignored"):
        inspected(tmp_path, "fan_and_sink", "reference,role\nHS,ignore\nFAN,fan")


@pytest.mark.parametrize("source", ["board_caps", "fan_and_sink", "finned_cup"])
def test_the_offered_table_changes_nothing(tmp_path, source):
    layout = inspected(tmp_path, source)
    write_table(layout, tmp_path / "offered.csv")
    again = inspected(tmp_path, source, (tmp_path / "offered.csv").read_text("utf-8-sig"))
    assert (again.parts, again.boards, kinds(again)) == (layout.parts, layout.boards, kinds(layout))
    assert not any("no part" in warning for warning in again.warnings)
