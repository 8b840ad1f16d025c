"""Whatever a part, a model or a file is called, the name stays plain text in every output."""

import csv
import json
import re

import lxml.html
import meshio
import pytest
from foamlib import FoamFile
from lxml import etree

NAMES = [
    "heat sink",
    "heat_sink",
    "HEAT_SINK",
    "heat$sink",
    'say "hi", it\'s; ok',
    "}{ ${FOAM_CASE} $(x) `y`",
    "#include /* // \\",
    "<b id=injected>&amp;</b></svg>",
    "[bold]{{7*7}}[/]",
    "=1+1",
    "@SUM(A1)",
    "-2",
    "Kühler 散热器",
    "../up",
]
MODEL = '=<b id=injected>\n#include "x" */'


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    root = etree.Element("board", version="1", units="mm", name=MODEL)
    etree.SubElement(root, "conditions", velocity="2", flow="+x")
    etree.SubElement(root, "pcb", {"name": "+PCB <b id=injected>", "size": "30 420 1.6", "copper": "0.1"})
    sink = {"base": "20 20 2", "fins": "4", "thickness": "1", "height": "10", "material": "aluminium", "power": "1"}
    for index, name in enumerate(NAMES):
        etree.SubElement(root, "plate-fin-sink", sink, name=name, centre=f"15 {15 + 30 * index}")
    path = tmp_path_factory.mktemp("names") / "=my $board #1 <b id=injected>ü.xml"
    path.write_bytes(etree.tostring(root, encoding="utf-8"))
    return path


@pytest.fixture(scope="module")
def converted(run, board):
    result = run("convert", board, "-o", board.with_name("out 'put"))
    assert result.exit_code == 0, result.output
    return board.with_name("out 'put"), result.stdout


def cells(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert len({len(row) for row in rows}) == 1
    texts = [cell for row in rows for cell in row if not re.fullmatch(r"-?\d[\d.]+(e.\d+)?", cell)]
    assert not [text for text in texts if text.startswith(tuple("=+-@"))]
    return {text.removeprefix("'") for text in texts}


def page_text(path):
    page = lxml.html.parse(path).getroot()
    assert not page.xpath("//*[@id='injected']")
    return page.text_content()


def test_json_the_terminal_and_the_report_keep_each_name(converted):
    folder, printed = converted
    model = json.loads((folder / "compact.json").read_bytes())
    assert (model["name"], [part["name"] for part in model["parts"]]) == (MODEL, NAMES)
    text = page_text(folder / "report.html")
    assert [name for name in NAMES if name not in printed or name not in text] == []


def test_no_table_holds_a_formula(run_json, board, converted, tmp_path):
    assert set(NAMES) <= cells(converted[0] / "blocks.csv")
    assert len(meshio.read(converted[0] / "blocks.vtu").cell_data["block"][0]) == len(NAMES)
    layout = run_json("inspect", board, "--write-parts", tmp_path / "parts.csv")
    assert set(NAMES) <= cells(tmp_path / "parts.csv")
    assert run_json("inspect", board, "--parts", tmp_path / "parts.csv")["warnings"] == layout["warnings"]


@pytest.mark.parametrize("target", ["com-v1912", "com-v2312", "org-11", "org-12"])
def test_each_sink_gets_its_own_valid_zone(run_json, board, tmp_path, target):
    run_json("convert", board, "-o", tmp_path, "--target", target, "--no-report")
    (sources,) = (tmp_path / "openfoam").glob("fv*")
    drags = [entry for entry in FoamFile(sources).as_dict().values() if "Forchheimer" in str(entry)]
    zones = {re.search(r"'cellZone': '(\w+)'", str(entry), re.ASCII)[1].lower() for entry in drags}
    assert len(zones) == len(NAMES)
    for path in (tmp_path / "openfoam").rglob("*"):
        assert re.fullmatch(r"[\w.]+", path.name, re.ASCII)
        if path.is_file() and path.suffix != ".md":
            code = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
            assert code.isascii() and not re.search(r"injected>|`|/\*|\$\(|#include \"x", code), path
    assert "<b id" not in re.sub(
        r"\\.|`.*?`", "", (tmp_path / "openfoam" / "README.md").read_text(encoding="utf-8")
    )


def test_a_batch_keeps_a_files_name_as_text(run_json, board, tmp_path, monkeypatch):
    monkeypatch.chdir(board.parent)
    (item,) = run_json("batch", board.name, "-o", tmp_path)["items"]
    assert re.fullmatch(r"\w+", item["folder"])
    assert board.name in cells(tmp_path / "summary.csv")
    assert board.name in page_text(tmp_path / "summary.html")
