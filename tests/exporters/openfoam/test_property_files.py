"""The property files of every dialect, as an independent parser reads them."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from foamlib import FoamFile
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box
from compactgen.model import Fan, FlowResistance
from compactgen.options import Options
from compactgen.output.export import exporters
from compactgen.pipeline import convert
from compactgen.support.resources import SAMPLES
from compactgen_openfoam.properties.zones import ZoneShape

DIALECTS = ["com-v1912", "com-v2312", "org-11", "org-12", "org-13", "org-14"]
HOSTILE = ['a "b" {c};', "$x #include\n*/ <b>|\u6563", "none", "a\\"]


@cache
def converted(sample="board", **options):
    return convert(SAMPLES / f"{sample}.xml", Options(**options))


def written(model, dialect, folder):
    warnings = exporters()[dialect].load()(model, folder)
    return folder / "openfoam", warnings


def options_in(folder, dialect):
    return FoamFile(folder / ("fvModels" if "org" in dialect else "fvOptions")).as_dict()


def watts(options):
    sources = [entry for name, entry in options.items() if name.endswith("_heat")]
    return sum(e["Q"] if "Q" in e else (e.get("sources") or e["injectionRateSuSp"])["h"][0] for e in sources)


def with_block(model, **changes):
    (part,) = model.parts
    return replace(model, parts=(replace(part, block=replace(part.block, **changes)),))


@pytest.mark.parametrize("block", ["paper", "matched", "two-temperature"])
@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_file_parses_and_every_way_has_the_heat_once(dialect, block, tmp_path):
    model = converted(block=block, emissivity=0.8)
    names = iter(HOSTILE)
    parts = tuple(replace(part, name=next(names, part.name)) for part in model.parts[::-1])
    folder, _ = written(replace(model, name=HOSTILE[1], parts=parts), dialect, tmp_path)
    tables = list(folder.rglob("heatTransferTable"))  # OpenFOAM reads such a table only without a header
    files = [path for path in folder.rglob("*") if path.is_file() and path.suffix != ".md" and path not in tables]
    assert all(FoamFile(path).as_dict(include_header=True)["FoamFile"]["object"] == path.name for path in files)

    def heat(*places):
        return sum(watts(options_in(folder / place, dialect)) for place in places)

    radiated = sum(item.radiated for item in (*model.parts, *model.maps))
    expected = pytest.approx(sum(item.power for item in (*model.parts, *model.boards)) - radiated, rel=1e-6)
    assert radiated > 0.1
    if block == "two-temperature":
        assert heat(".", "fins/constant/fins") == expected
        assert heat("conjugate", "conjugate/solid", "conjugate/fins") == expected
    else:
        assert heat(".") == expected
        assert (
            heat("walls") + sum(wall["Q"] for wall in FoamFile(folder / "walls/T").as_dict().values()) == expected
        )
        assert heat("conjugate", "conjugate/solid") == expected

    zones = set(re.findall(r"name (\w+); type cellZoneSet", (folder / "topoSetDict").read_text()))
    assert set(re.findall(r"cellZone +(\w+);", next(folder.glob("fv*")).read_text())) <= zones
    note = (folder / "README.md").read_text()
    assert "<b>" not in note
    assert all(any(folder.glob(path)) for path in re.findall(r'compactgen/([^\s"`]+)', note))
    assert ("has not been run" in note) == (dialect != "com-v1912")


@pytest.mark.parametrize("dialect", DIALECTS)
def test_drag_is_the_block_s_and_the_paper_s_block_has_none(dialect, tmp_path):
    model = converted("plate-fin")
    block = model.parts[0].block
    entry = options_in(written(model, dialect, tmp_path / "matched")[0], dialect)["sink_block_drag"]
    assert entry["type"] == ("porosityForce" if dialect >= "org-12" else "explicitPorositySource")
    drag = entry[entry["type"] + "Coeffs"]
    axes = drag["coordinateSystem"]["coordinateRotation" if "org" in dialect else "rotation"]
    found = [*drag["d"], *drag["f"], *axes["e1"], *axes["e2"]]
    assert found == pytest.approx([*block.darcy, *block.forchheimer, *block.box.axes[0], *block.box.axes[1]])
    paper, _ = written(converted("plate-fin", block="paper"), dialect, tmp_path / "paper")
    assert list(options_in(paper, dialect)) == ["sink_heat"]


def test_the_zone_mixture_gives_k_e_in_the_block_and_air_elsewhere(tmp_path):
    model = converted("ducted")
    folder, _ = written(model, "com-v2312", tmp_path)
    mixture = FoamFile(folder / "conductivity/constant/thermophysicalProperties").as_dict()["mixture"]
    k = {
        name: m["transport"]["mu"] * m["thermodynamics"]["Cp"] / m["transport"]["Pr"] for name, m in mixture.items()
    }
    assert k["sink_block"] == pytest.approx(model.parts[0].block.k_e)
    assert k["none"] == k['".*"'] == pytest.approx(0.027, rel=0.03)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_held_sink_is_held_and_not_powered(dialect, tmp_path):
    folder, _ = written(converted("ducted", surface_temperature=340.0), dialect, tmp_path)
    solid = folder / "conjugate/solid"
    held = FoamFile(solid / ("fvConstraints" if "org" in dialect else "fvOptions"))["sink_held"]
    assert (held["temperature"], watts(options_in(solid, dialect))) == (340, 0)
    assert FoamFile(folder / "walls/T")["sink_wall", "type"] == "fixedValue"


def test_a_grille_keeps_its_loss_and_a_fan_is_named(tmp_path):
    face = Box((0.0, 0.0, 0.0), (0.04, 0.05, 0.0))
    grille = FlowResistance(name="sink", box=face, forchheimer=(0.0, 0.0, 2.5))
    model = replace(converted("ducted"), flow_resistances=(grille,), fans=(Fan(name="F1", box=face),))
    folder, warnings = written(model, "com-v1912", tmp_path)
    (drag,) = (entry for name, entry in options_in(folder, "com").items() if name.endswith("_porous_drag"))
    low, high = re.search(
        r"_porous;.* box \(\S+ \S+ (\S+)\) \(\S+ \S+ (\S+)\)", (folder / "topoSetDict").read_text()
    ).groups()
    assert drag["explicitPorositySourceCoeffs"]["f"][2] * (float(high) - float(low)) == pytest.approx(2.5)
    assert [warning.split(":")[0] for warning in warnings] == ["F1", "sink"]


def test_what_a_dialect_cannot_apply_is_said(tmp_path):
    model = converted("ducted")
    turbulent = replace(model, parts=(replace(model.parts[0], turbulent=True),))
    assert written(model, "com-v1912", tmp_path)[1] == written(turbulent, "com-v2312", tmp_path)[1] == []
    assert "laminar case only" in written(turbulent, "com-v1912", tmp_path)[1][0]
    assert "below that of air" in written(with_block(model, k_e=0.01), "com-v1912", tmp_path)[1][0]
    assert "local density" in written(model, "org-12", tmp_path)[1][0]


def test_a_model_without_sinks_gets_its_heat_and_no_conductivity(tmp_path):
    model = converted("ducted")
    folder, _ = written(
        replace(model, parts=(replace(model.parts[0], fins=None, block=None),)), "com-v1912", tmp_path
    )
    assert watts(options_in(folder, "com")) == pytest.approx(30)
    assert not (folder / "conductivity").exists()


@pytest.mark.parametrize("dialect", DIALECTS[2:])
@pytest.mark.parametrize(
    ("block", "folder", "field"), [("matched", "conductivity", "k"), ("two-temperature", "fins/system/fins", "Av")]
)
def test_openfoam_org_14_finds_its_form_of_setfields_in_every_org_dialect(dialect, block, folder, field, tmp_path):
    files, _ = written(converted("ducted", block=block), dialect, tmp_path)
    fields = FoamFile(files / folder / "setFieldsDict").as_dict()
    assert fields["zones"]["sink_block" if field == "k" else "sink_channels"]["values"][field] > 1e-5
    assert ("regions" in fields) == (dialect < "org-13")
    maker = files / folder if block != "matched" else files
    made = (maker / ("topoSetDict" if dialect < "org-13" else "createZonesDict")).read_text()
    assert all(zone in made for zone in fields["zones"])
    assert ("topoSet " in (files / "README.md").read_text()) == (dialect < "org-13")


def test_the_three_discs_of_a_turned_zone_hold_just_its_box():
    box = Box(
        (0.1, 0.2, 0.3), (0.06, 0.05, 0.02), tuple(map(tuple, Rotation.from_rotvec((0.4, -0.9, 0.6)).as_matrix()))
    )
    local = np.random.default_rng(1).uniform(-0.5, 1.5, (2000, 3))
    points, chosen = box.to_world(local * box.size), np.full(2000, True)
    for disc in (item for item in ZoneShape("zone", box).generator().values() if isinstance(item, dict)):
        axis, spokes = np.subtract(disc["point2"], disc["point1"]), points - disc["point1"]
        along = spokes @ axis / (axis @ axis)
        chosen &= (
            (along > 0) & (along < 1) & (np.linalg.norm(spokes - np.outer(along, axis), axis=1) < disc["radius"])
        )
    assert (chosen == ((local > 0) & (local < 1)).all(axis=1)).all()


@pytest.mark.parametrize(("version", "warned"), [("v2506", False), ("v2612", True), ("14", False), ("15", True)])
def test_a_sourced_version_that_we_do_not_know_gets_a_warning(version, warned, run, tmp_path, monkeypatch):
    for name in ("etc/controlDict", "blockMesh"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch(0o755)
    for name, setting in {"PATH": tmp_path, "WM_PROJECT_DIR": tmp_path, "WM_PROJECT_VERSION": version}.items():
        monkeypatch.setenv(name, str(setting))
    assert (f"{version} is newer than" in run("doctor").stderr) == warned
