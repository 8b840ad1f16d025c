import csv
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
import trimesh

from compactgen import InputError, Options, convert_batch, load_compact
from compactgen.batch import job
from compactgen.batch.inputs import find_inputs, folder_names
from compactgen.output.manifest import is_intact
from compactgen.support.resources import SAMPLES
from plugins import plugin  # noqa: F401

SINK = (SAMPLES / "plate-fin.xml").read_text()
MESH_BOARD = """<board version="1" name="imported" units="mm">
  <mesh name="lump" file="lump.stl" units="mm" power="1" material="aluminium"/>
</board>"""


def put(folder, *names, text=SINK):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def named(name):
    return SINK.replace('name="plate-fin"', f'name="{name}"')


def statuses(summary):
    return {Path(item.file).name: item.status for item in summary.items}


def local_cluster(folder, workers):
    return pytest.importorskip("distributed").LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 0, "dashboard": False},
        local_directory=folder,
    )


@pytest.fixture
def batch(tmp_path, monkeypatch):
    """Converts `in` to `out` without new processes, for the tests that are not about those."""
    monkeypatch.setattr("compactgen.batch.run.run_locally", lambda jobs, _: ((one, one.run()) for one in jobs))
    return lambda *more, **named: convert_batch([tmp_path / "in"], tmp_path / "out", *more, **named)


def test_limits_are_checked_in_unchanged_models_too(run, tmp_path):
    inputs = put(tmp_path / "in", "free.xml")
    for name, limit in (("cool", 200), ("hot", 30)):
        put(inputs, f"{name}.xml", text=SINK.replace(" power=", f' max-temperature="{limit}" power='))
    assert run("batch", inputs, "-o", tmp_path / "out", "-j", 1).exit_code == 0

    result = run("batch", inputs, "-o", tmp_path / "out", "--check-limits", "--json")
    items = {item["folder"]: item for item in json.loads(result.stdout)["items"]}
    assert result.exit_code == 1 and items["hot"]["status"] == "unchanged"
    assert items["hot"]["margin"] == pytest.approx(303.15 - items["hot"]["temperature"])
    unchecked, exceeded = result.stderr.splitlines()[-2:]
    assert "free.xml: no solid states" in unchecked and "hot.xml" in exceeded and "cool.xml" not in exceeded


def test_a_bad_file_fails_alone_and_equal_names_stay_apart(run, run_json, tmp_path):
    inputs = put(tmp_path / "in", "a/sink.xml")
    shutil.copy(SAMPLES / "pin-fin.xml", put(inputs, "b/notes.txt", text="no model") / "b" / "sink.xml")
    put(inputs, "cut.xml", text=SINK[:300])
    result = run("batch", inputs, tmp_path / "absent.xml", "-o", tmp_path / "out", "--power", 7, "--json")

    assert result.exit_code == 1
    summary = json.loads(result.stdout)
    assert summary == json.loads((tmp_path / "out" / "summary.json").read_text())
    assert [item["status"] for item in summary["items"]] == ["converted", "converted", "failed", "failed"]
    assert summary["ignored"] == [str(inputs / "b" / "notes.txt")]
    assert "cut.xml, line" in result.stderr
    with (tmp_path / "out" / "summary.csv").open() as file:
        assert [row["file"] for row in csv.DictReader(file)] == [item["file"] for item in summary["items"]]
    assert sum(path.is_dir() for path in (tmp_path / "out").iterdir()) == 2
    for item in summary["items"][:2]:
        alone = run_json("convert", item["file"], "-o", tmp_path / "alone", "--power", 7)
        assert json.loads((tmp_path / "out" / item["folder"] / "compact.json").read_text()) == alone
        assert item["resistance"] == alone["parts"][0]["resistance"]


def test_only_what_is_missing_or_changed_is_redone(batch, tmp_path):
    inputs = put(tmp_path / "in", "same.xml", "touched.xml", "edited.xml", "lost.xml", "torn.xml")
    first = batch()
    written = (tmp_path / "out" / "same" / "compact.json").stat().st_mtime_ns
    os.utime(inputs / "touched.xml", (0, 0))
    put(inputs, "edited.xml", "new.xml", text=named("other"))
    shutil.rmtree(tmp_path / "out" / "lost")
    (tmp_path / "out" / "torn" / "report.html").unlink()
    second = batch()

    redone = {name for name, status in statuses(second).items() if status == "converted"}
    assert redone == {"edited.xml", "lost.xml", "torn.xml", "new.xml"}
    assert (tmp_path / "out" / "same" / "compact.json").stat().st_mtime_ns == written
    assert load_compact(tmp_path / "out" / "edited" / "compact.json").name == "other"
    assert replace(first.items[2], status="unchanged") in second.items


@pytest.mark.parametrize("change", [{"options": Options(power=3)}, {"target": "org-12"}, {"report": False}])
def test_other_options_are_a_change(batch, tmp_path, change):
    put(tmp_path / "in", "a.xml")
    assert [batch(**asked).items[0].status for asked in ({}, change, change)] == ["converted"] * 2 + ["unchanged"]


def test_another_version_is_a_change(batch, tmp_path, monkeypatch):
    put(tmp_path / "in", "a.xml")
    batch()
    monkeypatch.setattr(job, "_versions", lambda _: "99")
    assert statuses(batch()) == {"a.xml": "converted"}


def test_a_mesh_that_a_board_uses_is_watched_and_need_not_convert_alone(batch, tmp_path):
    inputs = put(tmp_path / "in", "board.xml", text=MESH_BOARD)
    results = []
    for side in (3, 3, 4):  # metres, millimetres and inches could all be meant
        trimesh.creation.box((side,) * 3).export(inputs / "lump.stl")
        results.append(batch())
    assert [statuses(summary) for summary in results] == [
        {"board.xml": status} for status in ("converted", "unchanged", "converted")
    ]
    assert results[0].ignored == (str(inputs / "lump.stl"),)


@pytest.mark.parametrize("companion", ["demo.emp", "demo-parts.csv"])
def test_an_idf_library_and_a_parts_table_are_watched(batch, tmp_path, companion):
    (inputs := tmp_path / "in").mkdir()
    for name in ("demo.emn", "demo.emp", "demo-parts.csv"):
        shutil.copy(SAMPLES / name, inputs)
    options = Options(parts=inputs / "demo-parts.csv")
    assert [statuses(batch(options)) for _ in range(2)] == [{"demo.emn": "converted"}, {"demo.emn": "unchanged"}]
    (inputs / companion).write_bytes((inputs / companion).read_bytes() + b"\n")
    assert statuses(batch(options)) == {"demo.emn": "converted"}


def test_a_file_that_turns_bad_loses_its_old_result(batch, tmp_path):
    put(tmp_path / "in", "a.xml")
    batch()
    put(tmp_path / "in", "a.xml", text="")
    assert statuses(batch()) == {"a.xml": "failed"}
    assert not (tmp_path / "out" / "a").exists()


def test_the_users_files_need_force(batch, tmp_path):
    put(tmp_path / "in", "a.xml", "b.xml")
    batch()
    put(tmp_path / "out", "a/blocks.csv", text="mine")
    assert statuses(batch()) == {"a.xml": "failed", "b.xml": "unchanged"}
    assert (tmp_path / "out" / "a" / "blocks.csv").read_text() == "mine"
    assert (tmp_path / "out" / "a" / "compact.json").exists()
    put(tmp_path / "out", "notes.txt", text="mine")
    with pytest.raises(InputError, match="notes"):
        batch()
    assert statuses(batch(force=True)) == {"a.xml": "converted", "b.xml": "unchanged"}
    assert (tmp_path / "out" / "notes.txt").read_text() == "mine"


def test_a_later_namesake_leaves_the_first_its_folder(batch, tmp_path):
    put(tmp_path / "in", "z/sink.xml")
    batch()
    put(tmp_path / "in", "a/sink.xml")
    later, first = batch().items
    assert (first.folder, first.status, later.status) == ("sink", "unchanged", "converted")


def test_folder_names_are_distinct_where_case_is_ignored():
    names = ["a/B.xml", "a/b.xml", "a/b.stl", "a b.xml", "a_b.xml", "summary.json.xml", "...xml", "x" * 250]
    folders = folder_names([Path("/", name) for name in names], {}).values()
    assert len({folder.lower() for folder in folders} - {"summary.json"}) == len(names)
    assert all(folder[0] != "." and len(folder) < 64 for folder in folders)


def test_a_search_finds_each_model_once_and_none_of_its_own_output(tmp_path):
    put(tmp_path, "in/a.xml", "in/.hidden/b.xml", "in/out/c.xml")
    inputs = tmp_path / "in"
    (inputs / "loop").symlink_to(inputs)
    found, _ = find_inputs([inputs, inputs / "out" / ".." / "a.xml"], inputs / "out")
    assert [source.path for source in found] == [inputs / "a.xml"]


def test_a_folder_without_models_is_bad_input(run, tmp_path):
    result = run("batch", put(tmp_path / "in", "notes.txt", text="no model"), "-o", tmp_path / "out")
    assert (result.exit_code, (tmp_path / "out").exists()) == (2, False)


@pytest.mark.usefixtures("plugin")
def test_a_crashed_worker_fails_its_file_alone(tmp_path):
    inputs = put(put(tmp_path / "in", "a.xml", "c.xml"), "b.xml", text=named("crash"))
    summary = convert_batch([inputs], tmp_path / "out", target="names", jobs=1)
    assert statuses(summary) == {"a.xml": "converted", "b.xml": "failed", "c.xml": "converted"}
    assert "died" in summary.failed[0].error
    assert sorted(path.name for path in (tmp_path / "out").iterdir() if path.is_dir()) == ["a", "c"]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.usefixtures("plugin")
def test_a_stopped_run_leaves_only_whole_folders_and_is_resumed(batch, tmp_path, stop):
    inputs = put(put(tmp_path / "in", "a.xml", "c.xml"), "b.xml", text=named("stall"))
    words = ["batch", inputs, "-o", tmp_path / "out", "--target", "names", "--jobs", "1"]
    with subprocess.Popen(
        [sys.executable, "-m", "compactgen", *words],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    ) as process:
        while not (tmp_path / "site" / "stalled").exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.05)
        process.send_signal(stop)
        assert b"Traceback" not in process.stderr.read()  # this ends only when the workers are gone too

    assert [path.name for path in (tmp_path / "out").iterdir()] == ["a"]
    assert is_intact(tmp_path / "out" / "a")
    assert statuses(batch(target="names")) == {"a.xml": "unchanged", "b.xml": "converted", "c.xml": "converted"}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in", "out", "site"]


@pytest.mark.usefixtures("plugin")
def test_dask_gives_the_local_result_and_survives_a_crash(run, batch, tmp_path):
    inputs = put(put(tmp_path / "in", "a.xml", "d.xml"), "c.xml", text="")
    batch(target="names")
    put(inputs, "b.xml", text=named("crash"))
    with local_cluster(tmp_path, workers=1) as cluster:
        words = ["-o", tmp_path / "dask", "--target", "names", "--scheduler", cluster.scheduler_address, "--json"]
        result = run("batch", inputs, *words)

    assert result.exit_code == 1
    items = json.loads(result.stdout)["items"]
    assert [item["status"] for item in items] == ["converted", "failed", "failed", "converted"]
    assert "died" in items[1]["error"]
    assert "empty" in items[2]["error"]
    for name in ("a/compact.json", "d/report.html"):
        assert (tmp_path / "dask" / name).read_bytes() == (tmp_path / "out" / name).read_bytes()


def test_a_scheduler_that_does_not_answer_is_bad_input(run, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("compactgen.batch.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for address in ("nonsense://", f"tcp://127.0.0.1:{closed.getsockname()[1]}"):
            result = run("batch", put(tmp_path / "in", "a.xml"), "-o", tmp_path / "out", "--scheduler", address)
            assert (result.exit_code, (tmp_path / "out").exists()) == (2, False)
            assert "no Dask scheduler" in result.stderr


def test_a_cluster_without_workers_is_given_up(run, tmp_path, monkeypatch):
    monkeypatch.setattr("compactgen.batch.cluster.PATIENCE_SECONDS", 0.2)
    with local_cluster(tmp_path, workers=0) as cluster:
        words = ["-o", tmp_path / "out", "--scheduler", cluster.scheduler_address]
        result = run("batch", put(tmp_path / "in", "a.xml"), *words)
    assert result.exit_code == 1
    assert "no workers" in result.stderr


def test_a_folder_of_tables_gives_each_model_its_own_and_a_new_table_redoes_its_model(tmp_path):
    models, tables = put(tmp_path / "models", "a.xml", "b.xml"), tmp_path / "tables"
    put(tables, "a.csv", text="reference,power\nsink,5\n")

    def convert():
        summary = convert_batch(models, tmp_path / "out", Options(parts=tables), report=False, jobs=1)
        return [(item.status, item.power, item.warnings) for item in summary.items]

    assert convert() == [("converted", 5, 0), ("converted", 6, 1)]
    put(tables, "b.csv", text="reference,power\nsink,7\n")
    assert convert() == [("unchanged", 5, 0), ("converted", 7, 0)]


def test_kicads_own_copies_are_passed_over(tmp_path):
    (tmp_path / "a-backups").mkdir()
    for name in ("a", "_autosave-a", "a-backups/a"):
        (tmp_path / f"{name}.kicad_pcb").write_text("(kicad_pcb (version 20221018))")
    inputs, ignored = find_inputs([tmp_path], tmp_path / "out")
    assert ([found.path.relative_to(tmp_path).as_posix() for found in inputs], len(ignored)) == (["a.kicad_pcb"], 2)
