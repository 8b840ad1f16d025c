"""The recorded results of the blind set belong to the code's blocks, and the manual quotes them as they are."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

from compactgen import Options, convert

ROOT = Path(__file__).parents[2]
MODULES = ("generator", "run", "report")


@pytest.fixture(scope="module")
def blind():
    """The benchmark's scripts, under names that other benchmarks use too."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "benchmarks/blind")
        for name in MODULES:
            patch.delitem(sys.modules, name, raising=False)
        scripts = [import_module(name) for name in MODULES[1:]]
        for name in MODULES:
            del sys.modules[name]
    return scripts


@pytest.mark.parametrize("model", ["two-temperature", "matched"])
def test_the_recorded_blocks_are_those_that_the_code_makes(blind, model, tmp_path):
    run, report = blind
    assert len(report.SINKS) >= 40
    for sink in report.SINKS:
        (part,) = convert(sink.write(tmp_path), Options(block=model)).parts
        recorded = [float(word) for word in report.RESULTS[sink.name, model]["block"].split()]
        remedy = f"{sink.name}: run benchmarks/blind/run.py --blocks {model}"
        assert run.signature(part.block) == pytest.approx(recorded, rel=2e-3), remedy


def test_the_manual_and_the_readme_hold_the_recorded_figures(blind):
    _, report = blind
    validation = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    assert report.headline() in (ROOT / "README.md").read_text(encoding="utf-8")
    for table in (report.headline(), report.by_setting(), report.every_sink()):
        assert table in validation
