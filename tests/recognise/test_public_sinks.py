"""Other people's heat sinks, against the readings that are published beside them."""

import re
import sys

import numpy as np
import pytest

from compactgen.errors import InputError
from compactgen.readers.mesh import read_mesh
from compactgen.readers.step import read_step
from compactgen.recognise import recognise
from solids import MM

KICAD = "kicad_Heatsink_125x35x50mm_3xFixationM3"


@pytest.fixture
def folder(shared):
    return shared / "public-files" / "heatsinks"


def layout(path, units=None):
    return recognise(read_step(path) if path.suffix in (".step", ".stp") else read_mesh(path, units))


@pytest.mark.parametrize(
    ("name", "kind", "count", "size"),
    [
        (f"{KICAD}.stl", "plate", 11, (35, 35, 124.7)),
        (f"{KICAD}.step", "plate", 11, (35, 35, 124.7)),
        ("qaxe_13x12x5.step", "pin", 36, (5, 12, 13)),
        ("elmer_HeatSink.step", "pin", 24, (25, 50, 100)),
        ("nema17_a.step", "radial", 36, (36.8, 80, 80)),
        ("elmer_SK571_25.step", "radial", 20, (25, 70, 70)),
        ("pinn_heatsink.msh", "plate", 1, (500, 500, 500)),
    ],
)
def test_regular_sinks(folder, name, kind, count, size):
    (body,) = layout(folder / name, "m" if "pinn" in name else None).parts
    assert (body.fins.type, body.fins.count) == (kind, count)
    assert np.sort(body.box.size) / MM == pytest.approx(size, rel=3e-3)


@pytest.mark.parametrize("pattern", ["*Stonecold*", "*AAVID*", "*Khadas*"])
def test_irregular_sinks_are_flagged_and_open_along_their_first_axis(folder, pattern):
    (body,) = layout(next(folder.glob(pattern))).parts
    assert body.fins.type == "irregular" and "irregular sink" in body.warnings[0]
    assert body.fins.open_fraction[0] > 0.5 > body.fins.open_fraction[1]


@pytest.mark.parametrize(
    ("name", "count", "sizes"),
    [
        ("sbc_Odroid-N2.stl", 15, (1.82, 2.73, 6)),
        ("sbc_Odroid-M1.stl", 15, (1.82, 2.73, 5)),  # and two rails
        ("elmer_servo.stp", 10, (4, 4, 10)),  # from x = -136.2 to -126.2
    ],
)
def test_fins_of_a_housing_are_one_bank_and_the_rest_is_solid(folder, name, count, sizes):
    (fins,) = [body.fins for body in layout(folder / name).parts if body.fins]
    assert (fins.type, fins.count) == ("plate", count)
    assert np.array([fins.thickness, fins.gap, fins.height]) / MM == pytest.approx(sizes, rel=0.035)


def test_tower_is_sheets_on_four_pipes_and_its_fan_is_no_sink(folder):
    found = layout(folder / "qaxe_tower.step")
    (fins,) = [body.fins for body in found.parts if body.fins]
    assert (fins.count, fins.cores.count) == (39, 4)
    assert (fins.thickness / MM, fins.gap / MM) == pytest.approx((0.5, 1.7), rel=1e-3)
    assert [edge[2] / MM for edge in fins.base.bounds()] == pytest.approx([65.5, 75.5], abs=0.02)
    assert [item.kind for item in found.skipped] == ["fan", "fan"]


def test_board_keeps_its_capacitors(folder):
    found = layout(folder / "ansys_board.stp")
    assert ([board.name for board in found.boards], len(found.parts)) == (["PCB"], 221)
    assert {f"COMP_C{number}" for number in range(21, 26)} < {body.name for body in found.parts}
    assert not any(body.fins for body in found.parts)


def test_plate_with_a_pedestal_and_posts_has_no_fins(folder):
    (body,) = layout(folder / "zlorfi_bitaxe.stl").parts
    assert (body.fins, max(body.box.size)) == (None, pytest.approx(0.115))


def test_flat_outline_is_refused(folder):
    with pytest.raises(InputError, match="flat and has no volume"):
        read_mesh(folder / "kylespink_2D.stl", "mm")


def test_step_names_its_bodies_and_skips_the_air(folder):
    model = read_step(folder / "elmer_HeatSink.step")
    assert ([part.name for part in model.parts], [item.name for item in model.skipped]) == (["HeatSink"], ["Air"])


def test_step_states_its_own_units(folder, tmp_path):
    (tmp_path / "a.step").write_text((folder / "qaxe_13x12x5.step").read_text().replace(".MILLI.", ".CENTI."))
    assert max(layout(tmp_path / "a.step").parts[0].box.size) == pytest.approx(0.13)


def test_step_assembly_places_its_parts(folder, tmp_path):
    text = (folder / "elmer_HeatSink.step").read_text()
    placement = re.search(r"ITEM_DEFINED_TRANSFORMATION\('','',#\d+,#(\d+)\)", text)[1]
    moved = (
        f"#{placement} = AXIS2_PLACEMENT_3D('',#90001,#90002,#90003);#90001 = CARTESIAN_POINT('',(500.,0.,0.));"
        "#90002 = DIRECTION('',(0.,1.,0.));#90003 = DIRECTION('',(0.,0.,1.));"
    )
    (tmp_path / "a.step").write_text(re.sub(rf"#{placement} = [^;]*;", moved, text))
    sink = next(body for body in layout(tmp_path / "a.step").parts if body.fins)
    assert [*sink.fins.box.axes[2], *sink.box.centre] == pytest.approx([0, 1, 0, 0.5, 0.0125, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#1 = CARTESIAN_PO", "truncated"),
        ("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;", "no solid"),
        ("ISO-10303-21;\n#1 = ((nonsense;\nEND-ISO-10303-21;", "damaged"),
    ],
)
def test_bad_step_is_refused_in_silence(tmp_path, capfd, content, cause):
    (tmp_path / "bad.step").write_text(content)
    with pytest.raises(InputError, match=f"bad.step.*{cause}"):
        read_step(tmp_path / "bad.step")
    assert capfd.readouterr() == ("", "")


def test_step_without_its_extra_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "cascadio", None)
    (tmp_path / "a.step").write_text("ISO-10303-21;\nEND-ISO-10303-21;")
    with pytest.raises(InputError, match=r"compactgen\[step\]"):
        read_step(tmp_path / "a.step")
