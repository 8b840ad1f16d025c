"""What commit c840f7d released still works. Its own code wrote the fixtures, which are never rewritten."""

import inspect
import json
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from click import Group

from compactgen import load_compact, write
from compactgen.cli import main
from compactgen.output.storage import dumps
from compactgen.support import moved

RELEASED = Path(__file__).parents[1] / "fixtures" / "c840f7d"
INTERFACE = json.loads((RELEASED / "interface.json").read_text())
# The modules that the released manual names, apart from the internals of a package.
DOCUMENTED = (
    "geometry model compact options pipeline overrides storage output manifest export readers surfaces recognise "
    "physics physics.pins rating rating.fitted board batch batch.inputs batch.job batch.local batch.cluster cli"
)


def each(pattern):
    return pytest.mark.parametrize("path", sorted(RELEASED.glob(pattern)), ids=lambda path: path.name)


def assert_holds(now, then, place=""):
    """Every value of the old document is in the new one."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, f"{place}.{key}")
    elif isinstance(then, list):
        for number, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_holds(new, old, f"{place}[{number}]")
    else:
        assert now == (pytest.approx(then, rel=1e-9, abs=1e-15) if isinstance(then, float) else then), place


def keys(document, prefix=""):
    if isinstance(document, dict):
        return {
            found for key, value in document.items() for found in {prefix + key} | keys(value, f"{prefix}{key}.")
        }
    return {found for value in document for found in keys(value, prefix)} if isinstance(document, list) else set()


@each("*.compact.json")
def test_a_stored_model_opens_whole_and_exports(path, tmp_path):
    model = load_compact(path)
    assert_holds(json.loads(dumps(model)), json.loads(path.read_text()))
    write(model, tmp_path / "out")
    assert load_compact(tmp_path / "out" / "compact.json").parts == model.parts


@pytest.mark.parametrize("name", ["paper", "matched", "two-temperature"])
def test_a_stored_block_still_makes_a_case(name, tmp_path):
    from compactgen_openfoam.case import write_case

    case = write_case(load_compact(RELEASED / f"{name}.compact.json"), tmp_path, refine=0.5)
    assert [zone.block.model for zone in case.filling.zones] == [name]


@each("*.xml")
def test_a_board_file_means_what_it_meant(path, run_json):
    then = json.loads(path.with_suffix(".inspect.json").read_text())
    for item in (then, *then["parts"]):
        del item["warnings"]
    assert_holds(run_json("inspect", path), then)


@pytest.mark.parametrize(("words", "flags"), INTERFACE["flags"].items())
def test_a_command_keeps_its_flags(words, flags):
    command = main
    for word in words.split():
        assert isinstance(command, Group)
        command = command.get_command(None, word)
    assert set(flags) <= {name for option in command.params for name in option.opts + option.secondary_opts}


@pytest.mark.parametrize(
    "words",
    [
        pytest.param(words, marks=[pytest.mark.openfoam] * ("--run" in words or "verify" in words))
        for words in INTERFACE["runs"]
    ],
)
def test_a_command_keeps_its_json_keys_and_its_files(words, run_json, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for model in RELEASED.glob("*.xml"):
        shutil.copy(model, tmp_path)
    then = INTERFACE["runs"][words]
    assert set(then["keys"]) - keys(run_json(*words.split())) == set()
    assert [name for name in then["files"] if not Path("out", name).is_file()] == []


@pytest.mark.parametrize(("name", "then"), INTERFACE["api"].items())
def test_a_documented_name_imports_and_takes_the_same_arguments(name, then):
    """In the fixture, `/` marks an argument that may be positional, and `=` one with a default."""
    module, _, attribute = name.partition(":")
    found = getattr(import_module(module), attribute)
    if then is None:
        return
    parameters = inspect.signature(found).parameters
    positional = [word.rstrip("/=") for word in then if "/" in word]
    assert [key for key, one in parameters.items() if one.kind != one.KEYWORD_ONLY][: len(positional)] == positional
    assert {word.rstrip("/=") for word in then} <= set(parameters)
    required = {key for key, one in parameters.items() if one.default is one.empty}
    assert required <= {word.rstrip("/") for word in then if "=" not in word}


@pytest.mark.parametrize("module", DOCUMENTED.split())
def test_a_documented_module_imports(module):
    assert import_module(f"compactgen.{module}").__name__ == f"compactgen.{module}"


def test_what_has_moved_is_found_at_its_old_place():
    for old, new in moved.MODULES.items():
        names = {name: value for name, value in vars(import_module(new)).items() if not name.startswith("_")}
        assert all(getattr(import_module(old), name) is value for name, value in names.items() if callable(value))
    for old, new in moved.NAMES.items():
        (old_module, old_name), (new_module, new_name) = old.split(":"), new.split(":")
        assert getattr(import_module(old_module), old_name) is getattr(import_module(new_module), new_name)


def test_a_renamed_keyword_still_works(tmp_path):
    from compactgen_openfoam.case import numerics, write_case
    from compactgen_openfoam.verify.study import Problem

    case = write_case(load_compact(RELEASED / "matched.compact.json"), tmp_path, refine=0.5)
    assert numerics.schemes(calm=True) == numerics.schemes(first_order=True) != numerics.schemes(False)
    assert numerics.solution(case, calm=True) == numerics.solution(case, True) != numerics.solution(case, False)
    assert Problem("name", "solver", (1,), print, None, calm=repr).under_relax is repr
    for place, renamed in moved.KEYWORDS.items():
        module, name = place.split(":")
        assert set(renamed.values()) <= set(inspect.signature(getattr(import_module(module), name)).parameters)


def test_the_readers_of_single_formats_still_take_a_path(tmp_path):
    from compactgen.readers.idf.library import find_library
    from compactgen.readers.obj import read_obj
    from compactgen.readers.stl import read_stl

    corners = ["0 0 0", "2 0 0", "0 3 0"]
    stl, obj = tmp_path / "one.stl", tmp_path / "one.obj"
    facet = "".join(f"vertex {corner}\n" for corner in corners)
    stl.write_text(f"solid one\nfacet normal 0 0 1\nouter loop\n{facet}endloop\nendfacet\nendsolid one\n")
    obj.write_text("o one\n" + "".join(f"v {corner}\n" for corner in corners) + "f 1 2 3\n")
    for soup in (read_stl(path=stl), read_obj(path=obj)):
        assert soup.points.max(axis=0).tolist() == [2, 3, 0]
    (tmp_path / "board.emp").touch()
    assert find_library(tmp_path / "board.emn", 3.0) == tmp_path / "board.emp"
