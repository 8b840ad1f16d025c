"""`compactgen apply` on OpenFOAM's own tutorials: Boussinesq, buoyant, conjugate, turbulent and snappyHexMesh."""

import re

import numpy as np
import pytest

from own_cases import carried_off, edit, foam, latest, snapshot, tutorial

pytestmark = pytest.mark.openfoam


def sink(folder, air, place, shape, power):
    (folder / "sink.xml").write_text(
        f'<board version="1" name="test" units="mm"><conditions {air}/>'
        f'<plate-fin-sink name="sink" {place} {shape} material="aluminium" power="{power}"/></board>'
    )
    return folder / "sink.xml"


def heat_through(case, solver, region=""):
    """The W that each wall gives to the air, as OpenFOAM computes it."""
    keys = f'type wallHeatFlux; libs ("libfieldFunctionObjects.so"); {f"region {region};" * bool(region)}'
    header = "FoamFile { version 2.0; format ascii; class dictionary; object walls; }"
    (case.parent / "walls").write_text(f"{header} functions {{ walls {{ {keys} }} }}")
    log = foam(case, f"{solver} -postProcess -latestTime -dict {case.parent}/walls")
    return {name: float(watts) for name, watts in re.findall(r"integ\((\w+)\) = \S+ \S+ (\S+)", log)}


def test_a_boussinesq_room_is_refused_while_turbulent_and_then_takes_k_e(tmp_path, run, run_json):
    case = tutorial("buoyantBoussinesqSimpleFoam/hotRoom", tmp_path / "case", endTime=400, writeInterval=400)
    edit(case / "system/blockMeshDict", r"scale +1;", "scale 0.02;")
    edit(case / "system/blockMeshDict", r"\(20 10 20\)", "(14 10 14)")
    edit(case / "system/setFieldsDict", "T 600", "T 300")
    foam(case, "blockMesh && cp 0/T.orig 0/T && setFields")
    shape = 'base="63 57 4" fins="7" thickness="1.5" height="38"'
    model = sink(tmp_path, 'ambient="26.85" gravity="-y"', 'centre="103 17 98" up="+y" along="+x"', shape, 4)
    refusal = run("apply", model, case)
    assert refusal.exit_code == 2
    assert "kEpsilon and its wall functions (alphatJayatillekeWallFunction" in refusal.stderr
    assert any(
        "relaxes T by 0.5" in text for text in run_json("apply", model, case, "--laminar", "--dry-run")["warnings"]
    )
    edit(case / "system/fvSolution", r"T +0.5", "T 0.98")
    before = snapshot(case)
    applied = run_json("apply", model, case, "--laminar", "--run")
    (block,), (part,) = applied["blocks"], applied["parts"]
    assert applied["settled"]
    assert part["k_e"] == pytest.approx(block["k_e"], rel=1e-3)
    wall, alphat = (latest(case, name).boundary_field["sink_wall"] for name in ("T", "alphat"))
    faces = round(block["cells_along"][0] * block["cells_along"][1])
    flux = 1.176 * 1007 * (1e-5 / 0.7 + np.mean(alphat.value)) * wall["gradient"]
    assert flux * faces * (0.2 / 14) ** 2 == pytest.approx(4, rel=0.01)
    print(f"hotRoom: rise {part['temperature'] - 300:.3g} K, predicted {part['predicted'] - 300:.3g}")
    run_json("apply", "--undo", case)
    assert snapshot(case) == before


@pytest.mark.parametrize("options", [("--laminar",), ("--block", "two-temperature")], ids=["laminar", "kOmegaSST"])
def test_a_buoyant_cavity_in_binary_gives_the_sinks_heat_to_its_walls(tmp_path, run_json, options):
    case = tutorial("buoyantSimpleFoam/buoyantCavity", tmp_path / "case", writeFormat="binary", endTime=300)
    edit(case / "system/blockMeshDict", r"\(35 150 15\)", "(8 20 5)")
    edit(case / "system/blockMeshDict", r"2180", "400")
    edit(case / "system/fvSolution", r"h +0.3", "h 0.95")
    foam(case, "blockMesh")
    shape = 'base="85 310 4" fins="36" thickness="1" height="38"'
    model = sink(tmp_path, 'ambient="25" gravity="-y"', 'centre="17 110 0" up="+x" along="+y"', shape, 20)
    applied = run_json("apply", model, case, *options, "--run")
    walls = heat_through(case, applied["solver"], "region0" * (options[0] == "--block"))
    assert walls["hot"] + walls["cold"] == pytest.approx(-20, rel=0.1)  # its plume sways
    assert ("turbulence      off" in (case / "constant/turbulenceProperties").read_text()) == (
        options[0] == "--laminar"
    )
    print(f"buoyantCavity {options}: {applied['parts'][0]['temperature']:.5g} K, walls {walls}")


def test_a_turbulent_channel_with_baffles_keeps_its_model_and_its_includes(tmp_path, run_json):
    case = tutorial("buoyantSimpleFoam/circuitBoardCooling", tmp_path / "case", endTime=10, writeInterval=10)
    foam(case, "blockMesh && cp -r 0.orig 0 && createBaffles -overwrite")
    shape, place = (
        'base="120 100 10" fins="12" thickness="1" height="100"',
        'centre="160 455 50" up="-y" along="+x"',
    )
    model = sink(tmp_path, 'ambient="26.85" gravity="-y" velocity="0.1" flow="+x"', place, shape, 10)
    before = snapshot(case)
    applied = run_json("apply", model, case, "--block", "two-temperature", "--run")
    assert (applied["solver"], applied["blocks"][0]["cells"]) == ("chtMultiRegionSimpleFoam", 48)
    assert "Solving for epsilon" in (case / "log.compactgen").read_text()
    for name in ("0/T", "0/U", "system/controlDict"):
        lines = iter((case / name).read_bytes().splitlines())
        assert all(line in lines for line in before[name][0].splitlines() if not line.startswith(b"application"))
    run_json("apply", "--undo", case)
    assert snapshot(case) == before


@pytest.mark.parametrize("block", ["matched", "two-temperature"])
def test_in_a_conjugate_case_the_heat_arises_in_the_solid_under_the_block(tmp_path, run_json, block):
    """The tutorial's heater is switched off and its radiation too, so that the sink's heat alone is left."""
    name = "chtMultiRegionSimpleFoam/multiRegionHeaterRadiation"
    case = tutorial(name, tmp_path / "case", endTime=600, writeInterval=600)
    edit(case / "system/blockMeshDict", r"\(30 10 10\)", "(20 10 4)")
    edit(case / "system/heater/changeDictionaryDict", "uniform 500", "uniform 300")
    edit(case / "system/topAir/changeDictionaryDict", r"\(0.1 0 0\)", "(1 0 0)")
    for region in ("topAir", "bottomAir"):
        edit(case / f"constant/{region}/radiationProperties", r"radiationModel\s+viewFactor", "radiationModel none")
        edit(case / f"system/{region}/fvSolution", r"h +0.7", "h 1")
    solids = ("heater", "leftSolid", "rightSolid")
    for region in solids:
        edit(case / f"system/{region}/fvSolution", r"h +0.7", "h 1")
    foam(case, "blockMesh && topoSet && cp -r 0.orig 0 && splitMeshRegions -cellZones -overwrite")
    for region in (*solids, "topAir", "bottomAir"):
        unused = f"cd 0/{region}; rm -f epsilon k U p_rgh qr G IDefault; cd -; " * (region in solids)
        foam(case, f"{unused}changeDictionary -region {region}")
    foam(case, r"sed -i 's/^\( *qr\(Nbr\)\? *\)qr;/\1none;/' 0/*/T")
    shape, place = 'base="50 100 8" fins="20" thickness="1" height="32"', 'centre="-55 20 0" up="+y" along="+x"'
    model = sink(tmp_path, 'ambient="26.85" gravity="-y" velocity="1" flow="+x" ducted="true"', place, shape, 20)
    before = snapshot(case)
    applied = run_json("apply", model, case, "--block", block, "--run")
    assert applied["blocks"][0]["region"] == "topAir"
    assert "sink_heat" in (case / "constant/leftSolid/fvOptions").read_text()
    (part,) = applied["parts"]
    heat = carried_off(case, "maxX", 300, 1000, "topAir")
    resistance = (part["temperature"] - 300) / heat
    print(f"conjugate {block}: {heat:.3g} W, {resistance:.3g} K/W, predicted {(part['predicted'] - 300) / 20:.3g}")
    assert heat == pytest.approx(20, rel=0.02)
    assert resistance == pytest.approx((part["predicted"] - 300) / 20, rel=0.1)
    run_json("apply", "--undo", case)
    assert snapshot(case) == before


def test_the_igloos_snapped_mesh_stays_valid_and_its_solver_is_warned_of(tmp_path, run_json):
    case = tutorial(
        "buoyantBoussinesqSimpleFoam/iglooWithFridges", tmp_path / "case", writeFormat="binary", endTime=1
    )
    edit(case / "system/snappyHexMeshDict", r"addLayers +true", "addLayers false")
    foam(case, "blockMesh && snappyHexMesh -overwrite")
    shape, place = 'base="1200 1000 10" fins="40" thickness="3" height="1000"', 'centre="1300 3900 505"'
    applied = run_json("apply", sink(tmp_path, 'gravity="-z"', place, shape, 200), case, "--laminar")
    log = foam(case, "checkMesh && buoyantBoussinesqSimpleFoam")
    cells, volume = re.search(r"sink_block +(\d+) +\d+ +(\S+)", log).groups()
    assert (int(cells), float(volume) / 1.2) == pytest.approx(
        [applied["blocks"][0][key] for key in ("cells", "captured")], rel=1e-4
    )
    assert "Mesh OK" in log
    assert any("oblique to the axes" in warning for warning in applied["warnings"])
