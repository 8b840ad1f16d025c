import os
import shutil

import pytest

from compactgen import pipeline
from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.model import Model
from compactgen.options import Options
from compactgen.support.resources import SAMPLES
from inputs import block, board_xml, warned


def cube(**options):
    model = Model(name="cube", parts=(block("cube", (0, 0, 0), (50, 50, 50)),))
    return pipeline.convert(pipeline.prepare(model, Options(**options)))


def plate_fin(**options):
    return pipeline.convert(SAMPLES / "plate-fin.xml", Options(**options))


def test_a_bare_body_with_a_known_resistance_has_the_temperature_that_follows():
    (part,) = cube(power=2.0, resistance=3.0, emissivity=0.9).parts
    assert (part.temperature - part.air_temperature, part.resistance) == pytest.approx((6.0, 3.0))


def test_a_bare_body_warns_beyond_the_air_properties():
    assert warned(cube(surface_temperature=1500.0), "cube", "film temperature")


def test_a_bare_body_warns_where_it_is_not_isothermal():
    assert warned(cube(power=2.0, conductivity=0.2), "cube", "Bi =")
    assert cube(power=2.0).warnings == ()


@pytest.mark.parametrize("velocity", [1e-6, 0.01, 0.05])
def test_a_faint_draught_leaves_the_block_of_still_air(velocity):
    (still,), (draught,) = plate_fin().parts, plate_fin(velocity=velocity).parts
    assert draught.correlation == still.correlation
    assert draught.block.k_e == pytest.approx(still.block.k_e, rel=0.05)


def test_a_temperature_that_no_part_survives_is_the_first_warning():
    assert "hotter than electronics survive" in plate_fin(power=80.0).warnings[0]
    assert not warned(plate_fin(power=20.0), "hotter than")


def test_the_terminal_says_when_radiation_is_left_out(run, tmp_path):
    words = ("convert", SAMPLES / "plate-fin.xml", "-o", tmp_path / "out", "--no-report")
    assert "Radiation is left out" in run(*words).stdout
    assert "Radiation is left out" not in run(*words, "--emissivity", 0.8).stdout


def test_a_file_name_that_is_no_utf8_names_its_model_and_its_part(run_json, tmp_path):
    path = tmp_path / os.fsdecode(b"K\xfchler.stl")
    try:
        shutil.copy(SAMPLES / "heatsink.stl", path)
    except OSError:
        pytest.skip("this file system takes UTF-8 names only")
    document = run_json("convert", path, "-o", tmp_path / "out", "--power", 5)
    assert document["name"] == document["parts"][0]["name"] == "K\u00fchler"


def test_one_plate_shifted_along_its_channel_makes_no_array_of_pins():
    plates = [block(f"fin {i}", (-20 * (i == 2), 7 * i, 3), (40, 1, 15)) for i in range(6)]
    model = Model(name="sink", parts=(block("base", (0, 0, 0), (40, 36, 3), power=3.0), *plates))
    (sink,) = pipeline.convert(pipeline.prepare(model)).parts
    assert (sink.fins.pins, sink.fins.count, sink.heat) == (None, 6, pytest.approx(3))
    assert sink.warnings


def test_fins_too_thin_to_be_real_are_refused(tmp_path):
    sink = '<pin-fin-sink name="s" base="60 50 4" rows="5" columns="5" thickness="1e-9" height="25"/>'
    with pytest.raises(InputError, match="too thin"):
        pipeline.convert(board_xml(tmp_path, sink))


def test_a_value_that_rounds_to_its_limit_is_within_range():
    def holds(value):
        return Validity(model="m", quantity="q", value=value, low=0.2, high=5.0).holds

    assert [holds(value) for value in (0.199, 0.1999999, 5.000001, 5.01)] == [False, True, True, False]


def test_a_fin_of_absurd_height_is_converted_with_a_warning(tmp_path):
    text = (SAMPLES / "demo.ecxml").read_text().replace("<y>0.001</y><z>0.015<", "<y>0.001</y><z>1e6<", 1)
    (tmp_path / "tall.ecxml").write_text(text)
    assert any(part.warnings for part in pipeline.convert(tmp_path / "tall.ecxml").parts)
