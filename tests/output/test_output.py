import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from compactgen.errors import InputError
from compactgen.output.folders import claim, output_folder
from compactgen.output.manifest import MANIFEST, is_intact

FIELD = "FoamFile { class volScalarField; }"


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def write(folder, files, force=False):
    with output_folder(folder, force) as staging:
        put(staging, files)


def held(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.fixture(params=["elsewhere", "current"])
def out(request, tmp_path, monkeypatch):
    """An output folder, which is swapped, and `-o .`, which has to be refilled."""
    if request.param == "elsewhere":
        return tmp_path / "out"
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path / "out")
    return Path()


def test_earlier_output_is_replaced_without_a_trace(out, tmp_path):
    write(out, {"a": "1", "system/old": "1"})
    write(out, {"a": "2", "constant/new": "2"})
    assert held(tmp_path) == {"out/a": "2", "out/constant/new": "2"}
    assert sorted(path.name for path in out.iterdir()) == [MANIFEST, "a", "constant"]
    assert is_intact(out)


@pytest.mark.parametrize("failure", [ValueError, KeyboardInterrupt])
def test_a_failure_keeps_the_earlier_output(out, tmp_path, failure):
    write(out, {"a": "1"})
    with pytest.raises(failure), output_folder(out) as staging:
        put(staging, {"a": "2", "b": "2"})
        raise failure
    assert held(tmp_path) == {"out/a": "1"}


def test_a_failure_leaves_no_folder(tmp_path):
    with pytest.raises(ValueError), output_folder(tmp_path / "new" / "out"):
        raise ValueError
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("theirs", ["a", "notes.txt", "system/mine", "deep/er/file"])
def test_an_added_or_edited_file_is_refused_by_name(out, theirs):
    write(out, {"a": "1", "system/b": "1"})
    put(out, {theirs: "mine"})
    before = held(out)
    with pytest.raises(InputError, match=f"{theirs}.*--force"):
        write(out, {"a": "2"})
    assert held(out) == before


def test_a_file_added_during_the_work_is_spared(out):
    write(out, {"a": "1"})
    with pytest.raises(InputError), output_folder(out) as staging:
        put(staging, {"a": "2"})
        put(out, {"late": "mine"})
    assert held(out) == {"a": "1", "late": "mine"}


def test_force_overwrites_only_files_of_the_same_name(out):
    write(out, {"a": "1", "stale": "1", "system/edited": "1"})
    put(out, {"a": "mine", "system/edited": "mine", "constant/mesh": "mine"})
    write(out, {"a": "2", "constant/b": "2"}, force=True)
    assert held(out) == {"a": "2", "constant/b": "2", "system/edited": "mine", "constant/mesh": "mine"}
    with pytest.raises(InputError):
        write(out, {"a": "3"})


@pytest.mark.parametrize(("theirs", "ours"), [("a/mine", "a"), ("a", "a/ours")])
def test_force_does_not_trade_a_file_for_a_folder(out, theirs, ours):
    put(out, {theirs: "mine"})
    with pytest.raises(InputError, match="in the way"):
        write(out, {ours: "1"}, force=True)
    assert held(out) == {theirs: "mine"}


@pytest.mark.parametrize("case", ["", "detailed/"])
def test_a_run_case_is_replaced_with_its_logs_and_results(out, case):
    files = {f"{case}system/controlDict": "1", f"{case}0.orig/T": FIELD}
    write(out, files)
    made = ["log.blockMesh", "0/T", "250/air/T", "processor1/250/T", "postProcessing/a/0/b.dat", "case.foam"]
    put(out, {case + name: FIELD for name in [*made, "constant/polyMesh/points", "constant/air/polyMesh/faces"]})
    write(out, files)
    assert held(out) == files
    assert not (out / case / "250").exists()


def test_a_users_numbered_folder_in_a_case_is_no_result(out):
    write(out, {"system/controlDict": "1"})
    put(out, {"2024/minutes.txt": "mine"})
    with pytest.raises(InputError, match="minutes"):
        write(out, {"system/controlDict": "2"})


def test_results_of_a_users_own_case_outlive_force(out):
    theirs = {"system/controlDict": "mine", "100/T": FIELD, "log.simpleFoam": "mine"}
    put(out, theirs)
    for text in "12":
        write(out, {"system/topoSetDict": text}, force=True)
    assert held(out) == theirs | {"system/topoSetDict": "2"}


def test_a_claimed_file_is_ours(out):
    write(out, {"a": "1"})
    put(out, {"plot.png": "later"})
    claim(out, "plot.png")
    write(out, {"a": "2"})
    assert held(out) == {"a": "2"}


def test_an_output_within_another_outlives_it(out):
    write(out, {"a": "1"})
    write(out / "case", {"b": "1"})
    write(out, {"a": "2"})
    assert held(out) == {"a": "2", "case/b": "1"}


def test_nothing_outside_the_folder_is_removed(tmp_path):
    out = tmp_path / "out"
    write(out, {"a": "1", "linked/b": "1"})
    (out / "linked").rename(tmp_path / "moved")
    (out / "linked").symlink_to(tmp_path / "moved")
    manifest = json.loads((out / MANIFEST).read_text())
    manifest["files"]["../moved/b"] = manifest["files"]["linked/b"]
    (out / MANIFEST).write_text(json.dumps(manifest))
    write(out, {"a": "2"}, force=True)
    assert (tmp_path / "moved" / "b").read_text() == "1"


def test_a_linked_output_folder_stays_a_link(tmp_path):
    write(tmp_path / "real", {"a": "1"})
    (tmp_path / "link").symlink_to(tmp_path / "real")
    write(tmp_path / "link", {"a": "2"})
    assert (tmp_path / "link").is_symlink()
    assert held(tmp_path / "real") == {"a": "2"}


def test_a_file_is_no_output_folder(tmp_path):
    put(tmp_path, {"out": "mine"})
    with pytest.raises(InputError, match="is a file"):
        write(tmp_path / "out", {"a": "1"}, force=True)


def test_two_runs_cannot_write_one_folder(out):
    with output_folder(out) as staging:
        put(staging, {"a": "1"})
        with pytest.raises(InputError, match="another run"):
            write(out, {"a": "2"})
    assert held(out) == {"a": "1"}


KILLED_WRITER = """
import os, signal, sys
from compactgen.output.folders import output_folder

left = int(sys.argv[2])
def count(event, _):
    global left
    if event in ("os.rename", "os.remove") and (left := left - 1) < 0:
        os.kill(os.getpid(), signal.SIGKILL)
sys.addaudithook(count)
with output_folder(sys.argv[1]) as staging:
    for name in "ab":
        (staging / name).write_text("2")
"""


def test_a_kill_at_any_step_leaves_no_mixed_output_and_needs_no_force(out, tmp_path):
    for step in range(30):
        write(out, {"a": "1", "b": "1"})
        assert held(tmp_path) == {"out/a": "1", "out/b": "1"}
        status = subprocess.run([sys.executable, "-c", KILLED_WRITER, out, str(step)]).returncode
        texts = [(out / name).read_text() for name in "ab" if (out / name).exists()]
        assert len(set(texts)) <= 1
        assert len(texts) == 2 or not is_intact(out)
        assert len(texts) == 2 or out == Path() or not out.exists()
        if status != -signal.SIGKILL:
            break
    assert step >= 3
    assert (status, texts) == (0, ["2", "2"])
