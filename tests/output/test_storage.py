import json
from pathlib import Path

import jsonschema
import pytest

from compactgen import pipeline
from compactgen.compact import FORMAT_VERSION
from compactgen.errors import InputError
from compactgen.options import Options
from compactgen.output import storage
from compactgen.output.export import write
from compactgen.support.resources import SAMPLES, SCHEMAS

SCHEMA = json.loads((SCHEMAS / "compact.schema.json").read_text())
VERSION_1 = Path(__file__).parents[1] / "fixtures" / "compact-version-1.json"  # never rewritten


def test_the_schema_file_is_that_of_the_types():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert json.loads(storage.dumps(storage.json_schema())) == SCHEMA


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plate-fin.xml", Options(block="paper")),
        ("pin-fin.xml", Options(block="two-temperature", velocity=3.0)),
        ("ducted.xml", Options(surface_temperature=280.0)),
        ("board.xml", Options(emissivity=0.9)),
        ("enclosure.xml", Options()),
        ("demo.ecxml", Options()),
        ("demo.emn", Options(parts=SAMPLES / "demo-parts.csv")),
        ("heatsink.stl", Options(gravity=(0, 1, 0))),
    ],
)
def test_a_stored_model_meets_the_schema_and_reads_back_the_same(tmp_path, name, options):
    model = pipeline.convert(SAMPLES / name, options)
    path = tmp_path / "compact.json"
    path.write_bytes(storage.dumps(model))
    jsonschema.Draft202012Validator(SCHEMA).validate(json.loads(path.read_bytes()))
    assert storage.load_compact(path) == model


def test_a_file_of_format_version_1_opens_and_exports(tmp_path):
    stored = json.loads(VERSION_1.read_text())["parts"][0]
    model = storage.load_compact(VERSION_1)
    (sink,) = model.parts
    assert (sink.fins.count, sink.resistance, sink.block.k_e) == (13, stored["resistance"], stored["block"]["k_e"])
    write(model, tmp_path / "out")
    assert storage.load_compact(tmp_path / "out" / "compact.json").parts == model.parts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (VERSION_1.read_text()[:200], "truncated"),
        ("[]", "format_version"),
        (f'{{"format_version": {FORMAT_VERSION + 1}}}', "newer"),
        ('{"format_version": 1, "name": "a"}', "parts"),
    ],
    ids=["cut", "foreign", "newer", "incomplete"],
)
def test_another_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "compact.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        storage.load_compact(tmp_path / "compact.json")
