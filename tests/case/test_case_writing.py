"""What a written case holds, without running it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from boards import BLOWN, LEVEL, UPRIGHT, box, chip, pcb, sink
from compactgen import pipeline
from compactgen.case.grid import Ruler
from compactgen.errors import InputError
from compactgen.model import Enclosure
from compactgen.options import Options
from compactgen.spatial.fin_arrays import pin_fins
from compactgen_openfoam.case import write_case
from whole_cases import SHROUD, converted, plates, volume


def written_watts(case):
    texts = [path.read_text() for path in case.folder.glob("constant/*/fvOptions")]
    sources = re.findall(r"absolute;\s+injectionRateSuSp\s+{\s+h\s+\((\S+) 0\)", "".join(texts))
    return sum(map(float, sources)) / case.scene.domain.share


def test_grid_lines_lie_on_the_faces_of_base_and_block(tmp_path):
    case = write_case(converted(plates()), tmp_path)
    assert volume(case, case.filling.zones[0].cells) == pytest.approx(40 * 30 * 15e-9)
    assert volume(case, case.filling.solids[0].core) == pytest.approx(40 * 30 * 3e-9)


def test_a_detailed_case_holds_the_metal_of_every_fin(tmp_path):
    case = write_case(converted(plates()), tmp_path, detailed=True, refine=0.5)
    assert volume(case, case.regions["parts"].cells) == pytest.approx(40 * (30 * 3 + 7 * 15) * 1e-9)
    assert "Darcy" not in (tmp_path / "constant/air/fvOptions").read_text().partition("dampingDrag\n")[0]


def test_round_pins_are_stepped_with_a_warning_and_conduct_as_round_ones(tmp_path):
    pins = replace(plates(), geometry=pin_fins(box((0, 0, 0), (20, 20, 3)), 3, 3, 3e-3, 0.01, section="round"))
    case = write_case(converted(pins), tmp_path, detailed=True)
    layer = np.s_[:, :, -1]
    section = (case.filling.conductivity[..., 2] * case.scene.grid.areas(2))[layer].sum() / case.scene.domain.share
    assert section == pytest.approx(200 * 9 * np.pi / 4 * 3e-3**2)
    assert "sink: its round surfaces are stepped on the case's grid" in case.warnings


def test_cells_grow_evenly_from_where_they_must_be_fine():
    ruler = Ruler(0.0, 1.0)
    ruler.size(0.0, 0.0, 0.001)
    widths = np.diff(ruler.nodes())
    assert widths[0] < 0.0013
    assert widths[1:] / widths[:-1] == pytest.approx(1.5, rel=0.02)
    assert len(ruler.nodes(2.0)) - 1 == pytest.approx(2 * len(widths), abs=1)


@pytest.mark.parametrize(("conditions", "share"), [(UPRIGHT, 0.5), (LEVEL, 0.25), (BLOWN, 0.5)])
def test_symmetry_follows_gravity_and_flow_and_keeps_the_power(tmp_path, conditions, share):
    case = write_case(converted(plates(), conditions=conditions), tmp_path)
    assert case.scene.domain.share == share
    assert written_watts(case) == pytest.approx(5.0)


def test_twins_of_unequal_power_are_no_mirror_images(tmp_path):
    twins = chip("A", 50, 20, power=1.0), chip("B", 50, 50, power=0.2)
    assert write_case(converted(*twins, conditions=UPRIGHT, boards=(pcb(),)), tmp_path).scene.domain.share == 1


def test_a_radiating_case_is_whole_and_keeps_all_its_power(tmp_path):
    case = write_case(converted(plates(emissivity=0.9), conditions=UPRIGHT), tmp_path, refine=0.5)
    assert case.scene.domain.share == 1
    assert written_watts(case) == pytest.approx(5.0)
    assert "fvDOM" in (tmp_path / "constant/air/radiationProperties").read_text()


def test_solids_start_at_the_predicted_temperature(tmp_path):
    model = converted(plates())
    write_case(model, tmp_path)
    start = re.search(r"internalField\s+uniform (\S+);", (tmp_path / "0/parts/T").read_text())
    assert float(start[1]) == pytest.approx(model.parts[0].temperature)


def test_a_crowded_board_keeps_all_its_power_and_what_matters(tmp_path):
    small = [chip(f"R{i}", 4 + 4.7 * (i % 20), 3 + 3 * (i // 20), (2, 1, 0.5), power=1e-4 * i) for i in range(200)]
    parts = *small, chip("pad", 50, 52, (8, 8, 2)), sink("HS", 50, 52), chip("tower", 10, 60, (8, 8, 20))
    case = write_case(converted(*parts, conditions=UPRIGHT, boards=(pcb(),)), tmp_path, refine=0.5)
    resolved = {solid.owner.name for solid in case.filling.solids}
    assert resolved >= {"HS", "pad", "tower", *(f"R{i}" for i in range(184, 200))}
    assert len(resolved) < 30
    assert written_watts(case) == pytest.approx(sum(part.power for part in small))
    assert any("merged into the board" in warning for warning in case.warnings)


def test_the_812_part_board_stays_small(tmp_path, shared):
    folder = shared / "public-files/idf"
    model = pipeline.convert(folder / "ansys_A1.bdf", Options(parts=folder / "ansys_blocks-list.csv"))
    case = write_case(model, tmp_path)
    assert case.cells < 210_000
    assert written_watts(case) == pytest.approx(sum(part.power for part in model.parts))


def test_a_covered_part_gives_its_heat_to_what_covers_it(tmp_path):
    hidden = chip("inner", 50, 35, (5, 5, 1), z=0.3, power=0.7)
    case = write_case(converted(hidden, conditions=UPRIGHT, boards=(pcb(),)), tmp_path, refine=0.5)
    assert written_watts(case) == pytest.approx(0.7)
    assert any(warning.startswith("inner: other solids cover it") for warning in case.warnings)


def test_turbulent_flow_gets_a_turbulence_model_and_two_temperatures(tmp_path):
    fast = replace(SHROUD, velocity=20.0)
    case = write_case(converted(plates(), conditions=fast), tmp_path / "a")
    assert "kOmegaSST" in (case.folder / "constant/air/turbulenceProperties").read_text()
    assert "tabulatedHeatTransfer" in (case.folder / "constant/parts/fvOptions").read_text()
    assert any("two-temperature" in warning for warning in case.warnings)
    with pytest.raises(InputError, match="needs laminar flow"):
        write_case(converted(plates(), conditions=fast, block="paper"), tmp_path / "b")


def test_in_turbulent_flow_a_matched_block_becomes_the_default_one_unless_its_resistance_is_given(tmp_path):
    def exchange(name, block, **more):
        model = converted(plates(**more), conditions=replace(SHROUD, velocity=20.0), block=block)
        (part,) = write_case(model, tmp_path / name).scene.model.parts
        return part.block.heat_transfer_table, part.block.darcy, part.block.solid_fins

    assert exchange("a", "matched") == exchange("b", "two-temperature")
    assert exchange("c", "matched", known_resistance=1.5) != exchange("d", "two-temperature")


def test_a_case_without_heat_is_refused(tmp_path):
    with pytest.raises(InputError, match="nothing heats the air"):
        write_case(converted(plates(power=0.0)), tmp_path)


def test_fins_across_a_tight_shroud_are_refused(tmp_path):
    model = converted(plates())
    across = replace(model, conditions=replace(SHROUD, flow=(0.0, 1.0, 0.0)))
    with pytest.raises(InputError, match="no way through"):
        write_case(across, tmp_path, detailed=True, refine=0.5)


def test_a_part_outside_its_enclosure_is_refused(tmp_path):
    far = Enclosure(name="box", box=box((100, 0, 0), (50, 50, 50)))
    with pytest.raises(InputError, match="sink lies outside the enclosure"):
        write_case(replace(converted(plates(), conditions=UPRIGHT), enclosure=far), tmp_path)


def test_fins_that_the_grid_cannot_follow_are_refused_in_detail(tmp_path, shared):
    model = pipeline.convert(shared / "public-files/heatsinks/nema17_a.step", Options(power=3.0))
    with pytest.raises(InputError, match="its fins are radial"):
        write_case(model, tmp_path, detailed=True)
