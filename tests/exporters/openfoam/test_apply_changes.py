"""`compactgen apply` loses nothing of a user's case, and refuses what would give a wrong answer."""

import json
import os
import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from foamlib import FoamFile

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import FlowResistance
from compactgen.options import Options
from compactgen.output.storage import dumps
from compactgen.pipeline import convert
from compactgen.support.resources import SAMPLES
from compactgen_openfoam.apply import apply, undo
from compactgen_openfoam.dictionary import header
from own_cases import duct, edit, foam, snapshot

pytestmark = pytest.mark.openfoam

SINK = SAMPLES / "ducted.xml"
OWN_OPTIONS = f"""{header("fvOptions")}
// my limiter
limit {{ type limitTemperature; selectionMode all; #include "limits" }} /* keep me */
"""


@cache
def converted(**options):
    return convert(SINK, Options(**options))


@pytest.fixture(scope="module")
def meshed(tmp_path_factory):
    case = duct(tmp_path_factory.mktemp("duct"), (-0.031, 0, 0.004), (0.099, 0.05, 0.029), (10, 4, 4), steps=5)
    (case / "constant/fvOptions").write_text(OWN_OPTIONS)
    (case / "constant/limits").write_text("min 200; max 500;\n")
    return case


@pytest.fixture
def case(meshed, tmp_path):
    return shutil.copytree(meshed, tmp_path / "case")


def test_a_dry_run_lists_exactly_the_files_that_change_and_undo_restores_every_byte(case, run, run_json):
    (case / "0/U").chmod(0o600)
    before = snapshot(case)
    planned = run_json("apply", SINK, case, "--dry-run")
    assert snapshot(case) == before
    assert "constant/fvOptions" in run("apply", SINK, case, "--dry-run").stdout
    (block,) = run_json("apply", SINK, case)["blocks"]
    assert (block["name"], block["cells"], block["captured"]) == ("sink", 80, pytest.approx(65 / 60))
    assert planned["blocks"] == [block]
    changed = {name for name, now in snapshot(case).items() if now and now != before.get(name)}
    assert {name for name in changed if "compactgen-undo" not in name} == {c["file"] for c in planned["changes"]}
    assert (case / "constant/fvOptions").read_text().startswith(OWN_OPTIONS.split(" /* keep")[0])
    assert "/* keep me */" in (case / "constant/fvOptions").read_text()
    applied = snapshot(case)
    assert run_json("apply", "--undo", case, "--dry-run")["changes"]
    assert snapshot(case) == applied
    assert run("apply", "--undo", case).exit_code == 0
    assert snapshot(case) == before
    assert "nothing is undone" in run("apply", "--undo", case).stderr


def test_applying_again_replaces_our_entries_and_keeps_the_users_edits(case, tmp_path):
    apply(converted(block="two-temperature"), case)
    edit(case / "0/U", r"\(2 0 0\)", "(3 0 0)")
    foam(case, "foamDictionary -entry endTime -set 10 system/controlDict")
    with (case / "constant/fvOptions").open("a") as options:
        options.write("\nlater { type limitVelocity; selectionMode all; max 50; }\n")
    apply(converted(power=12.0), case)
    assert not (case / "constant/fins").exists()
    control = FoamFile(case / "system/controlDict")
    assert (control["application"], control["endTime"]) == ("buoyantSimpleFoam", 10)
    assert (case / "constant/fvOptions").read_text().count("sink_block_drag") == 1
    log = foam(case, "buoyantSimpleFoam")
    assert all(f"Source: {name}" in log for name in ("limit", "later", "sink_block_drag"))
    assert FoamFile(case / "10/U")["boundaryField", "x0", "value"][0] == 3
    assert "results in 5, 10 were solved with the blocks" in undo(case).warnings[0]
    assert "(3 0 0)" in (case / "0/U").read_text()
    assert not any(
        b"sink" in path.read_bytes() for top in "0cs" for path in case.glob(f"{top}*/**/*") if path.is_file()
    )


def test_a_new_mesh_is_not_mixed_with_the_old(case):
    apply(converted(), case)
    edit(case / "system/blockMeshDict", r"\(10 4 4\)", "(13 5 5)")
    foam(case, "blockMesh")
    assert apply(converted(), case).blocks[0].cells == 6 * 25
    assert "Mesh OK" in foam(case, "checkMesh && buoyantSimpleFoam")


def test_an_edited_field_of_ours_is_kept_aside(case):
    apply(converted(), case)
    edit(case / "0/nut", "calculated", "nutkWallFunction")
    assert "compactgen-edited/0/nut" in apply(converted(), case).warnings[0]
    assert "WallFunction" not in (case / "0/nut").read_text()
    assert "WallFunction" in (case / "compactgen-edited/0/nut").read_text()


def killed_at(step, action):
    """Ends a copy of this process at once, just before its `step`-th renaming of a file."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    steps, rename = iter(range(1000)), Path.replace
    Path.replace = lambda path, to: os._exit(9) if next(steps) == step else rename(path, to)
    try:
        action()
    finally:
        os._exit(0)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("step", [0, 1, 2, 9, 14, 22])
def test_after_a_kill_no_solver_starts_on_half_a_change_and_undo_restores_all(case, step):
    before, model = snapshot(case), converted()
    assert killed_at(step, lambda: apply(model, case))
    untouched = {name: now for name, now in snapshot(case).items() if "compactgen-undo" not in name} == before
    assert untouched or not (case / "system/controlDict").exists()
    killed_at(step // 3, lambda: undo(case))
    undo(case)
    assert snapshot(case) == before


def test_a_full_disk_leaves_the_case_as_it_was(case, monkeypatch, run):
    before, steps, write = snapshot(case), iter(range(1000)), Path.write_bytes

    def failing(path, content):
        if next(steps) == 8:
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", failing)
    assert "No space left" in run("apply", SINK, case).stderr
    assert snapshot(case) == before


def test_a_linked_file_is_replaced_and_its_target_is_never_written(case, tmp_path):
    shutil.move(case / "system/fvSchemes", tmp_path / "fvSchemes")
    (case / "system/fvSchemes").symlink_to("../../fvSchemes")
    before = snapshot(tmp_path)
    apply(converted(), case)
    apply(converted(), case)
    assert "harmonic" in (case / "system/fvSchemes").read_text()
    assert snapshot(tmp_path)["fvSchemes"] == before["fvSchemes"]
    undo(case)
    assert snapshot(tmp_path) == before


def test_a_journal_cannot_reach_out_of_the_case(case, tmp_path):
    (tmp_path / "precious").write_text("mine")
    apply(converted(), case)
    journal = json.loads((case / "compactgen-undo/journal.json").read_text())
    journal["files"]["../precious"] = {"existed": False, "digest": "", "keys": None}
    (case / "compactgen-undo/journal.json").write_text(json.dumps(journal))
    with pytest.raises(InputError, match="outside the case"):
        undo(case)
    assert (tmp_path / "precious").read_text() == "mine"


def test_a_cases_code_is_kept_and_never_run(case, run):
    code = f'depth #codeStream {{ code #{{ system("touch {case}/ran"); os << 1; #}}; }};\n'
    with (case / "0/T").open("a") as field:
        field.write(code)
    assert "runs no case's own code" in run("apply", SINK, case, "--run").stderr
    assert run("apply", SINK, case).exit_code == 0
    assert code in (case / "0/T").read_text()
    assert not (case / "ran").exists()


RAS = r"sed -i 's/laminar;/RAS; RAS { RASModel kOmegaSST; turbulence on; }/' constant/turbulenceProperties"
OVERRIDDEN = r"""echo 'RAS { turbulence on; }' > constant/late
echo 'RAS { turbulence on; }
#include "late"' >> constant/turbulenceProperties"""


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        ("transformPoints -translate '(1 0 0)'", "sink lies outside the mesh"),
        ("transformPoints -translate '(0.06 0 0)'", "only 52% of sink lies in the air"),
        (
            "transformPoints -translate '(0 0 -0.004)' && transformPoints -scale 1000",
            "units seem to be millimetres",
        ),
        ("transformPoints -scale 0.001", "units seem to be wrong"),
        ("transformPoints -translate '(0 0 -0.004)' && transformPoints -scale 20", "too coarse"),
        ("mkdir processor0", "decomposed"),
        (RAS, "kOmegaSST would undo the k_e of sink. To keep the model, use --block two-temperature"),
        (OVERRIDDEN, "would get a k_e of 0.0265"),
        ("rm -r constant/polyMesh", "no mesh"),
        ("mv 0 0.orig", "cp -r 0.orig 0"),
        ("rm 0/T", "T: this starting field is missing"),
        ("rm system/controlDict", "no OpenFOAM case"),
        ("sed -i s/buoyantSimpleFoam/interFoam/ system/controlDict", "does not know the solver interFoam"),
        ("truncate -s 2000 constant/polyMesh/points", "points: it cannot be read"),
        ("mkdir 1 && cp -r constant/polyMesh 1", "a mesh of its own"),
        ("mv constant/polyMesh .. && ln -s ../../polyMesh constant", "this folder is a link"),
        ("echo 'sink_block_drag { type none; }' >> constant/fvOptions", "has a sink_block_drag already"),
    ],
    ids=lambda text: text[:24],
)
def test_a_refusal_gives_its_cause_and_changes_nothing(case, run, spoil, message):
    foam(case, spoil)
    before = snapshot(case.parent)
    result = run("apply", SINK, case)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert snapshot(case.parent) == before


def test_a_refusal_keeps_what_was_applied_before(case):
    apply(converted(), case)
    before = snapshot(case)
    far = FlowResistance(name="far", box=Box((1, 0, 0), (0, 0.05, 0.03)), forchheimer=(2, 0, 0))
    with pytest.raises(InputError, match="far lies outside the mesh"):
        apply(replace(converted(), flow_resistances=(far,)), case)
    assert snapshot(case) == before


@pytest.mark.parametrize("block", ["matched", "two-temperature"])
def test_a_stored_model_of_the_first_release_applies(run, run_json, tmp_path, block):
    stored = Path(__file__).parents[2] / f"fixtures/c840f7d/{block}.compact.json"
    case = duct(tmp_path, (-0.02, -0.01, -0.01), (0.08, 0.06, 0.07), (12, 6, 10), speed=0.1, steps=3)
    assert "options cannot change them" in run("apply", stored, case, "--power", 3).stderr
    assert run_json("apply", stored, case, "--run")["parts"][0]["temperature"] > 298.15


def test_hostile_names_stay_text(case, run_json, tmp_path):
    model, name = converted(), 'a "b" {c};\n#include $x */ \u6563'
    (tmp_path / "compact.json").write_bytes(dumps(replace(model, parts=(replace(model.parts[0], name=name),))))
    spaced = case.rename(tmp_path / "my 'case' $x")
    document = run_json("apply", tmp_path / "compact.json", spaced, "--run")
    assert (document["parts"][0]["name"], document["settled"]) == (name, False)
    assert "had not settled after 5 steps" in document["warnings"][0]


@pytest.mark.parametrize(("version", "target"), [("11", "org-11"), ("15", "org-14")])
@pytest.mark.parametrize("block", ["matched", "two-temperature"])
def test_a_case_of_openfoam_org_gets_its_own_syntax(case, version, target, block):
    edit(case / "system/controlDict", "application .*", "application foamRun;\nsolver fluid;")
    edit(case / "constant/polyMesh/boundary", r"\A", f"/* Version:  {version} */\n")
    foam(
        case / "constant",
        "mv thermophysicalProperties physicalProperties; mv turbulenceProperties momentumTransport; rm fvOptions",
    )
    applied = apply(converted(block=block), case)
    assert (applied.target, any("newer than" in warning for warning in applied.warnings)) == (
        target,
        version == "15",
    )
    models = FoamFile(case / "constant/fvModels")
    assert models["sink_block_drag", "type"] == ("explicitPorositySource" if version == "11" else "porosityForce")
    if block == "matched":
        assert applied.blocks[0].k_e == pytest.approx(converted().parts[0].block.k_e * 60 / 65)
        assert FoamFile(case / "constant/thermophysicalTransport")["RAS", "Prt"] == 1e-8
    else:
        assert FoamFile(case / "system/controlDict")["regionSolvers"].as_dict() == {
            "region0": "fluid",
            "fins": "solid",
        }
        assert FoamFile(case / "constant/fins/htc")["internalField"] is not None
        assert any("no table for h" in warning for warning in applied.warnings)
