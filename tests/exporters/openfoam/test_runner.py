"""Finding OpenFOAM, judging convergence, and running real cases."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from compactgen.errors import CompactgenError
from compactgen_openfoam.convergence import Criteria, History, read_columns, settled_values
from compactgen_openfoam.installation import find_openfoam, require_openfoam
from compactgen_openfoam.runner import RunError, run_case
from compactgen_openfoam.verify import solvers
from compactgen_openfoam.verify.cavity import cavity

N = np.arange(1.0, 20001)
CAVITY = cavity(1e4)


def first_settled(series, imbalance=0.0, **criteria):
    history = History({"q": series}, np.full(len(series), imbalance))
    results = (settled_values(history, n, Criteria(**criteria)) for n in range(5, len(series), 25))
    return next((result[0]["q"] for result in results if result), None)


@pytest.mark.parametrize(
    "series",
    [
        1 - np.exp(-N / 5),
        1 - 0.11 * np.exp(-N / 2000),
        1 + np.exp(-N / 4) + 0.05 * np.exp(-N / 3000),
        1 + 0.3 * np.exp(-N / 300) * np.cos(N / 40),
        1 + np.exp(-N / 10) - 0.05 * np.exp(-N / 500),
    ],
    ids=["fast", "slow", "slow behind fast", "ringing", "turning point"],
)
def test_a_run_settles_only_near_its_limit(series):
    assert first_settled(series) == pytest.approx(1, abs=Criteria().tolerance)


def test_a_steady_drift_or_a_wrong_energy_balance_never_settles():
    assert first_settled(1 + 1e-6 * N) is None
    assert first_settled(np.ones(500), imbalance=0.02) is None
    assert first_settled(np.ones(500), imbalance=np.nan) is None


def test_an_oscillation_settles_on_its_mean_only_where_that_is_allowed():
    series = 1 + 0.004 * np.sin(N[:2000])
    assert first_settled(series) is None
    assert first_settled(series, ripple=0.01) == pytest.approx(1, abs=5e-4)


def test_a_line_that_the_solver_is_still_writing_is_not_read(tmp_path):
    for name, text in {"a": "# Time\n1\t(1 2 3)\n2\t(4 5 6)\n3\t(7 8", "b": "1 9\n2 8\n3 7\n"}.items():
        (tmp_path / "postProcessing" / name / "0").mkdir(parents=True)
        (tmp_path / "postProcessing" / name / "0/value.dat").write_text(text)
    assert [table.tolist() for table in read_columns(tmp_path, "a", "b")] == [[[1, 2, 3], [4, 5, 6]], [[9], [8]]]
    assert read_columns(tmp_path, "a", "absent")[0].size == 0


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A stand-in for Debian's layout, and one for a project folder that a user could source."""
    for folder in "usr/share/openfoam/etc", "own/etc":
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "controlDict").touch()
    program = tmp_path / "usr/bin/blockMesh"
    program.parent.mkdir()
    program.write_text("#!/bin/sh\necho 'Using: OpenFOAM- (1912)'\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent))
    monkeypatch.delenv("WM_PROJECT_DIR", raising=False)
    return tmp_path


def test_a_sourced_installation_wins_over_debians_unless_it_is_gone(installed, monkeypatch):
    assert (find_openfoam().sourced, find_openfoam().version) == (False, "v1912")
    monkeypatch.setenv("WM_PROJECT_VERSION", "v2312")
    monkeypatch.setenv("WM_PROJECT_DIR", str(installed / "own"))
    found = find_openfoam()
    assert (found.project_dir, found.fork, found.version) == (installed / "own", "com", "v2312")
    monkeypatch.setenv("WM_PROJECT_DIR", str(installed / "gone"))
    assert find_openfoam().environment()["WM_PROJECT_DIR"] == str(installed / "usr/share/openfoam")


def test_the_fork_that_lacks_the_solvers_is_named(installed, monkeypatch):
    monkeypatch.setenv("WM_PROJECT_VERSION", "12")
    monkeypatch.setenv("WM_PROJECT_DIR", str(installed / "own"))
    with pytest.raises(CompactgenError, match=r"openfoam\.org 12"):
        require_openfoam(installed)


@pytest.fixture
def case(tmp_path):
    folder = tmp_path / "it's a $case"
    CAVITY.write(folder, 2)
    return folder


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def solve(case, **options):
    return run_case(case, CAVITY.solver, CAVITY.monitor, **options)


def files(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


@pytest.mark.openfoam
def test_a_run_stops_early_writes_its_fields_and_repeats_exactly(case):
    reports = []
    run = solve(case, progress=reports.append)
    assert run.values["Nu"] == pytest.approx(2.243, rel=0.02)
    assert run.mesh_ok
    assert run.iterations <= reports[-1].iteration < solvers.ITERATION_LIMIT
    assert list(case.glob("[1-9]*/T"))
    again = solve(case, progress=lambda _: time.sleep(0.2))
    assert (again.values, again.iterations) == (run.values, run.iterations)


@pytest.mark.openfoam
def test_two_cores_give_the_same_answer_and_a_whole_field(case):
    serial = solve(case)
    parallel = solve(case, cores=2)
    assert parallel.values["Nu"] == pytest.approx(serial.values["Nu"], rel=2e-3)
    assert "nProcs : 2" in parallel.log.read_text()
    assert list(case.glob("[1-9]*/T"))


@pytest.mark.openfoam
def test_allrun_alone_ends_converged_and_allclean_restores_the_case(case):
    before = files(case)
    subprocess.run([case / "Allrun"], check=True, capture_output=True)
    nusselt = CAVITY.monitor(case).quantities["Nu"]
    assert len(nusselt) < solvers.ITERATION_LIMIT
    assert nusselt[-1] == pytest.approx(2.243, rel=0.02)
    subprocess.run([case / "Allclean"], check=True)
    assert files(case) == before


@pytest.mark.openfoam
@pytest.mark.parametrize(
    ("file", "old", "new", "message", "program"),
    [
        (
            "controlDict",
            f"endTime         {solvers.ITERATION_LIMIT}",
            "endTime 31",
            "did not converge",
            CAVITY.solver,
        ),
        ("fvSolution", "p_rgh           0.", "p_rgh 90.", "diverged", CAVITY.solver),
        ("blockMeshDict", "hex", "hox", "blockMesh failed", "blockMesh"),
    ],
)
def test_a_run_without_a_result_is_an_error_with_its_log(case, file, old, new, message, program):
    edit(case / "system" / file, old, new)
    with pytest.raises(RunError, match=message) as error:
        solve(case)
    assert error.value.log == case / f"log.{program}"
    assert error.value.log.stat().st_size


def working_in(folder):
    return [
        link for link in Path("/proc").glob("[0-9]*/cwd") if os.path.realpath(link, strict=False) == str(folder)
    ]


@pytest.mark.openfoam
@pytest.mark.skipif(not shutil.which("mpirun") or sys.platform != "linux", reason="needs MPI and /proc")
@pytest.mark.parametrize(("number", "cores"), [(signal.SIGINT, 1), (signal.SIGTERM, 2)])
def test_no_child_outlives_an_interrupt(case, number, cores):
    CAVITY.write(case, 12)
    script = (
        "import signal, sys, pathlib; from compactgen_openfoam.verify.cavity import cavity\n"
        "from compactgen_openfoam.runner import run_case, Criteria\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler); c = cavity(1e4)\n"
        f"run_case(pathlib.Path(sys.argv[1]), c.solver, c.monitor, Criteria(tolerance=0), cores={cores},"
        " progress=lambda p: p.iteration and print(p.iteration, flush=True))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, case], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as user:
        assert user.stdout.readline()
        assert len(working_in(case)) > cores
        user.send_signal(number)
        assert b"KeyboardInterrupt" in user.communicate()[1]
    assert not working_in(case)
    assert len(CAVITY.monitor(case)) < solvers.ITERATION_LIMIT
