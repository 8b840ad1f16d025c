"""Rules of the layout that import-linter cannot state."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
CORE = ROOT / "compactgen"
SOURCES = [path for folder in (CORE, ROOT / "exporters") for path in folder.rglob("*.py")]


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def test_only_the_command_line_prints_or_exits():
    def speaks(path):
        calls = {ast.unparse(node.func) for node in nodes(path) if isinstance(node, ast.Call)}
        return calls & {"print", "exit", "sys.exit", "SystemExit"}

    assert [path for path in SOURCES if CORE / "cli" not in path.parents and speaks(path)] == []


def test_a_public_class_name_means_one_thing():
    names = Counter(node.name for path in SOURCES for node in nodes(path) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []
