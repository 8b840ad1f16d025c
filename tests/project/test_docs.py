"""The manual's commands run, its links resolve, and its tables name what the program has."""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from click import Group

from compactgen import load_compact
from compactgen.cli import main
from conftest import skip_outside_ci

ROOT = Path(__file__).resolve().parents[2]
README, TUTORIAL, FORMATS = ROOT / "README.md", ROOT / "docs/tutorial.md", ROOT / "docs/formats.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def section(page, title):
    return text_of(page).split(f"\n## {title}\n")[1].split("\n## ")[0]


def fenced(text, language):
    return [body for kind, body in FENCE.findall(text) if kind == language]


def commands(text):
    """The arguments of each `compactgen ...` in a shell block or between backticks."""
    lines = [step for block in fenced(text, "sh") for step in re.split(r"\n| && ", block)]
    lines += re.findall(r"`([^`]+)`", FENCE.sub("", text))
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("compactgen ")]


def anchors(page, level="#+"):
    headings = re.findall(rf"^{level} (.+)$", FENCE.sub("", text_of(page)), re.MULTILINE)
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(text):
    return re.findall(r"\]\(([^)\s]+)\)", FENCE.sub("", text))


def run_all(run, text):
    """Runs the commands that need no OpenFOAM and no case of the user's; a case is only written."""
    for words in commands(text):
        if words[0] not in ("verify", "apply"):
            quick = [word for word in words if word != "--run"] + ["--jobs=1"] * (words[0] == "batch")
            result = run(*quick)
            assert result.exit_code == 0, (words, result.output)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_readmes_commands_run(run, clone):
    run_all(run, text_of(README))
    for written in ("out/report.html", "runs/sink/openfoam/README.md", "runs/case/Allrun", "runs/all/summary.csv"):
        assert (clone / written).is_file()


def test_the_tutorials_commands_run_in_order(run, clone):
    (clone / "sink.xml").write_text(fenced(text_of(TUTORIAL), "xml")[0])
    run_all(run, "\n".join(f"```sh\n{block}```" for block in fenced(text_of(TUTORIAL), "sh")))
    assert load_compact("sink/compact.json").parts[0].fins.count == 9
    for written in ("board.png", "parts.csv", "ducted/case.foam", "all/summary.html"):
        assert (clone / written).is_file()


@pytest.mark.openfoam
def test_the_tutorial_adds_a_block_to_openfoams_own_case(tmp_path):
    text = section(TUTORIAL, "Add a block to an existing case")
    script = "".join(fenced(text, "sh"))
    if not Path(re.search(r"cp -r (\S+) cooling", script)[1]).is_dir():
        skip_outside_ci("Debian's openfoam-examples is not installed")
    (tmp_path / "sink.xml").write_text(fenced(text, "xml")[0])
    program = f'compactgen() {{ {shlex.quote(sys.executable)} -m compactgen "$@"; }}\n'
    done = subprocess.run(["bash", "-ec", program + script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    base = float(re.search(r"sink +(\S+) +base", done.stdout)[1])
    assert "Settled after" in done.stdout
    assert base == pytest.approx(float(re.search(r"about (\d+) \u00b0C", text)[1]), abs=1), done.stdout
    assert not (tmp_path / "cooling/constant/fins").exists()


def test_the_examples_of_the_reference_pages_run(run, run_json, clone):
    (clone / "board.xml").write_text(fenced(text_of(ROOT / "docs/board-xml.md"), "xml")[0])
    assert [part["name"] for part in run_json("inspect", "board.xml")["parts"]] == ["U1", "HS1"]
    for block in fenced(text_of(ROOT / "docs/models.md"), "sh"):
        run_all(run, f"```sh\n{block}```")
    powers = {
        part["name"]: part["power"] for part in run_json("inspect", "samples/board.xml", "--power=12")["parts"]
    }
    assert powers == pytest.approx({"U1": 12, "U2": 12, "U3": 0.5, "U4": 0.4, "HS1": 0, "HS2": 0})


@each_page
def test_every_command_that_is_quoted_has_the_options_that_it_is_given(page):
    for words in commands(text_of(page)):
        command = main
        while isinstance(command, Group) and words and not words[0].startswith("-"):
            command = command.get_command(None, words.pop(0))
        assert command is not None
        known = {"--help", *(name for option in command.params for name in option.opts + option.secondary_opts)}
        assert {word.split("=")[0] for word in words if word.startswith("--")} <= known


@each_page
def test_links_pictures_and_named_scripts_exist(page):
    for link in links(text_of(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert link.startswith("https://") or (target.is_file() and (not anchor or anchor in anchors(target))), link
    for path in re.findall(r"\b(?:benchmarks|tests|schemas)/[\w./-]*\w", text_of(page)):
        assert (ROOT / path).exists(), path


@each_page
def test_a_table_of_contents_lists_every_section(page):
    listed = re.findall(r"^- \[.*\]\(#(.+)\)$", text_of(page).split("\n## ")[0], re.MULTILINE)
    assert listed in ([], anchors(page, "##"))


def test_every_page_and_picture_is_linked():
    assert {(ROOT / link).resolve() for link in links(text_of(README))} >= set(PAGES[1:])
    linked = {(page.parent / link).resolve() for page in PAGES for link in links(text_of(page))}
    assert linked >= set(ROOT.glob("docs/images/*"))


def test_formats_names_every_extra_and_every_key_of_a_model_and_a_block():
    extras = tomllib.loads(text_of(ROOT / "pyproject.toml"))["project"]["optional-dependencies"]
    assert set(re.findall(r"^\| `(\w+)`", section(FORMATS, "Extras"), re.MULTILINE)) == set(extras)
    schema = json.loads(text_of(ROOT / "schemas/compact.schema.json"))
    keys = {*schema["properties"], *schema["$defs"]["Block"]["properties"]}
    assert keys <= set(re.findall(r"`(\w+)`", section(FORMATS, "compact.json")))
