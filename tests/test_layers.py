"""Data flows one way: each package imports only what lies beneath it."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE = ROOT / "compactgen"
NUMERICS = {"numpy", "scipy"}
TYPES = {"errors", "geometry", "model", "materials", "wording"}
GEOMETRY = {"arrays", "directions", "frames", "neighbours", "surfaces"}
# A FloXML drag law is stated in terms of the air's density, hence `physics`.
READING = {"cascadio", "lxml", "meshio", "physics", "resources", "spreadsheet"}


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imported(path):
    """The libraries, and the modules or packages directly within compactgen, that a file imports anywhere."""
    names = []
    for node in nodes(path):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    parts = (name.split(".") for name in names)
    return {
        rest[0] if top == "compactgen" and rest else top
        for top, *rest in parts
        if top not in sys.stdlib_module_names
    }


def outside_cli(*folders):
    return [path for folder in folders for path in folder.rglob("*.py") if CORE / "cli" not in path.parents]


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("physics", {"errors"}),
        ("surfaces", {"errors", "geometry"}),
        ("readers", TYPES | GEOMETRY | READING),
        ("recognise", TYPES | GEOMETRY),
    ],
)
def test_a_package_imports_only_its_lower_layers(package, allowed):
    found = set().union(*map(imported, (CORE / package).rglob("*.py")))
    assert "numpy" in found
    assert found - NUMERICS - allowed - {package} == set()


def test_only_the_command_line_imports_an_exporter():
    assert [
        path for path in outside_cli(CORE) if any(name.startswith("compactgen_") for name in imported(path))
    ] == []


def test_only_the_command_line_prints_or_exits():
    def speaks(path):
        calls = {ast.unparse(node.func) for node in nodes(path) if isinstance(node, ast.Call)}
        return calls & {"print", "exit", "sys.exit", "SystemExit"} or imported(path) & {"click", "rich", "cli"}

    assert [path for path in outside_cli(CORE, ROOT / "exporters") if speaks(path)] == [CORE / "__main__.py"]
