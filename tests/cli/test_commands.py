"""Help, `inspect`, `sample` and `doctor`, and what the terminal shows."""

import shlex
import subprocess
import sys
from dataclasses import replace

import click
import pytest

import compactgen
from compactgen.cli import main
from compactgen.cli.parts import print_converted
from compactgen.model import Skipped

SAMPLES = compactgen.SAMPLES


def commands(group=main, words=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, (*words, name))
        else:
            yield (*words, name), command


@pytest.mark.parametrize(("words", "command"), [pytest.param(*pair, id=" ".join(pair[0])) for pair in commands()])
def test_each_command_takes_json_and_its_help_has_examples_that_parse(run, words, command):
    text = run(*words, "--help").stdout
    examples = [line for line in text.splitlines() if line.strip().startswith(f"compactgen {' '.join(words)}")]
    assert "--json" in text
    assert examples
    for example in examples:
        command.make_context(words[-1], shlex.split(example)[1 + len(words) :])


def test_help_loads_no_heavy_library():
    script = """
import sys
from compactgen.cli import COMMANDS, main
for words in ([], *([name] for name in COMMANDS)):
    main([*words, "--help"], standalone_mode=False)
print(sorted({"numpy", "scipy", "lxml", "rich", "jinja2", "matplotlib", "meshio", "trimesh"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1] == "[]"


def test_every_public_name_exists():
    assert all(getattr(compactgen, name) for name in dir(compactgen))
    with pytest.raises(AttributeError):
        compactgen.konvert  # noqa: B018


def test_inspect_gives_the_fixed_keys(run, run_json):
    document = run_json("inspect", SAMPLES / "pin-fin.xml", "--power", 3)
    (part,) = document["parts"]
    assert (document["format_version"], document["warnings"], part["shape"], part["power"]) == (1, [], "plate", 3)
    fins = {key: part["fins"][key] for key in ("type", "count", "thickness", "gap", "height")}
    assert fins == pytest.approx({"type": "pin", "count": 25, "thickness": 0.004, "gap": 0.0075, "height": 0.025})
    assert "25 pins   4, 7.5, 25" in run("inspect", SAMPLES / "pin-fin.xml").stdout


def test_inspect_writes_a_table_that_it_reads_and_does_not_overwrite(run, run_json, tmp_path):
    table, board = tmp_path / "parts.csv", SAMPLES / "demo.emn"
    stated = run_json("inspect", board, "--parts", SAMPLES / "demo-parts.csv", "--write-parts", table)
    powers = [part["power"] for part in run_json("inspect", board, "--parts", table)["parts"]]
    assert powers == [part["power"] for part in stated["parts"]]
    assert sum(powers) > 0
    table.write_text("filled in")
    assert run("inspect", board, "--write-parts", table).exit_code == 2
    assert table.read_text() == "filled in"
    run_json("inspect", board, "--write-parts", table, "--force")
    assert table.read_text() != "filled in"


def test_the_table_shows_a_sinks_numbers(run, tmp_path):
    lines = run("convert", SAMPLES / "ducted.xml", "-o", tmp_path).stdout.splitlines()
    sink = compactgen.load_compact(tmp_path / "compact.json").parts[0]
    (row,) = (line.split() for line in lines if "plate fins" in line)
    assert {f"{sink.resistance:.4g}", f"{sink.block.k_e:.4g}", f"{sink.temperature - 273.15:.1f}"} <= set(row)


def test_800_parts_fit_a_screen_or_two_with_sinks_and_skipped_objects_named(capsys):
    model = compactgen.convert(SAMPLES / "board.xml")
    added = [replace(model.parts[0], name=f"C{index}", temperature=400.0 + index) for index in range(800)]
    skipped = tuple(Skipped(f"probe{index}", "monitor point", "it has no volume") for index in range(3))
    model = replace(model, parts=(*added, *model.parts), skipped=skipped, warnings=[part.name for part in added])
    print_converted(model, everything=False)
    text = "".join(capsys.readouterr())
    assert len(text.splitlines()) < 70
    assert all(words in text for words in ("HS1", "HS2", "C799", "776 more", "780 more", "probe0, probe1, probe2"))
    print_converted(model, everything=True)
    assert {part.name for part in model.parts} <= set(capsys.readouterr().out.split())


def test_samples_are_copied_and_an_edited_copy_is_kept(run, run_json, tmp_path):
    files = run_json("sample", "-o", tmp_path)["files"]
    assert files == [str(tmp_path / path.name) for path in sorted(SAMPLES.iterdir())]
    assert (tmp_path / "board.xml").read_bytes() == (SAMPLES / "board.xml").read_bytes()
    assert run("convert", tmp_path / "board.xml", "-o", tmp_path).exit_code == 2
    assert run_json("sample", "-o", tmp_path)["files"] == files
    (tmp_path / "board.xml").write_text("mine")
    assert run("sample", "-o", tmp_path).exit_code == 2
    assert (tmp_path / "board.xml").read_text() == "mine"


@pytest.mark.openfoam
def test_doctor_finds_openfoam(run, run_json):
    assert run_json("doctor")["openfoam"]["version"] in run("doctor").stdout


def test_doctor_says_how_to_get_what_is_missing(run, run_json, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr("compactgen.cli.doctor.EXTRAS", {"step": ("absent-package", ""), "test": ("pytest", "")})
    document = run_json("doctor")
    assert (document["openfoam"], document["extras"]) == (None, {"step": None, "test": pytest.__version__})
    assert all(hint in run("doctor").stdout for hint in ("apt-get install openfoam", "pip install absent-package"))
