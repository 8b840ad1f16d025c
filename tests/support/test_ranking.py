from dataclasses import replace

from compactgen.compact import Validity
from compactgen.model import Model, Skipped
from compactgen.support.ranking import ranked
from compactgen.support.wording import describe_power, lost_power
from inputs import block


def out_of_range(name, value):
    return Validity(model="model 2", quantity="Ra", value=value, low=1e3, high=1e9).warning(name)


def test_lost_power_leads_by_its_size_and_assumptions_come_last():
    texts = [
        "PCB: taken as a four-layer board",
        "HS1: something else",
        out_of_range("U1", 5),
        lost_power("U8", 0.5, "inactive"),
        "TEC: not converted (this kind of object is not read)",
        lost_power("U9", 12, "inactive"),
        lost_power("U7", 2, "inactive"),
    ]
    assert [text.partition(":")[0] for text in ranked(texts)] == ["U9", "U7", "U8", "TEC", "U1", "HS1", "PCB"]


def test_like_warnings_keep_every_name_and_the_span_of_their_figures():
    texts = [out_of_range(f"C{n}", 0.5 * n) for n in range(1, 31)]
    (merged,) = ranked(texts)
    names = ", ".join(f"C{n}" for n in range(1, 31))
    assert merged == f"{names}: Ra = 0.5 to 15 is outside the range 1e+03 to 1e+09 of model 2"
    assert ranked([merged]) == (merged,)
    assert ranked([merged], most_names=2)[0].startswith("C1, C2 and 28 more: Ra")


def test_names_within_a_warning_are_no_figures():
    texts = [f"HS{n}: taken to stand on {host}" for n, host in enumerate(("U1", "U2", "U-3", "U-4", "U-5"))]
    assert ranked(texts) == tuple(texts)


def test_the_power_line_gives_what_is_applied_held_and_left_out():
    part = block("U1", (0, 0, 0), (1, 1, 1), power=2.5)
    held = replace(part, name="plate", surface_temperature=300.0)
    model = Model(name="m", parts=(part, held), skipped=(Skipped("a", "rack", "", 1), Skipped("b", "fan", "", 4)))
    assert describe_power(model) == (
        "Power: 2.5 W applied; 5 W left out (b 4 W, a 1 W); held at a temperature: plate"
    )
