"""What a bill of materials holds beside thermal data: parts that are not fitted, and electrical values."""

import re
from collections.abc import Sequence

from compactgen.readers.table.columns import plain

_UNFITTED = {"dnp", "dnf", "dni", "donotpopulate", "donotplace", "donotfit", "donotinstall", "notfitted", "nofit"}
_UNFITTED |= {"notpopulated", "notmounted", "nopop", "nostuff", "excludefromboard", "excludedfromboard"}
_FITTED = {"fitted", "fit", "populate", "populated", "mount", "mounted", "place", "placed", "install", "installed"}
_FITTED |= {"qty", "quantity"}
_NO = {"no", "n", "false", "0", "off"}
_NOT_THERMAL = re.compile(
    r"ohm|ω|volt|current|capacitance|inductance|impedance|tolerance|frequency|esr$|^dc|^(operating)?temp|^weight"
)
_OHMS = re.compile(r"[\d.,]+\s*([RkKMm]\d*|[kKMm]?\s*([ΩΩ]|[oO]hms?))(\s.*%)?|[RkKM]\d+")
_RESISTOR = re.compile(r"(R[A-Z]{0,2}|L|FB|F|NTC|PTC|TH|VR)\d+\b", re.IGNORECASE)
_SINK = re.compile(r"HS|HK|KK|.*(sink|cooler)", re.IGNORECASE)
_THERMAL_UNIT = re.compile(r"[KC]\s*/\s*W", re.IGNORECASE)
_RATINGS = {0.05, 0.0625, 0.063, 0.1, 0.125, 0.25, 0.5, 0.75, 1.0, 2.0}  # W


def says_if_fitted(title: str) -> bool:
    return plain(title) in _UNFITTED | _FITTED


def is_unfitted(titles: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether a row is marked as not fitted: in a column for that, or by such a word as its value.

    >>> is_unfitted(["Ref", "DNP"], ["U3", "x"]), is_unfitted(["Ref", "Fitted"], ["U3", "yes"])
    (True, False)
    """
    for title, cell in zip(map(plain, titles), cells, strict=False):
        word = plain(cell)
        marked = title in _UNFITTED and cell.strip("-~ ") and word not in _NO | _FITTED
        if marked or word in _UNFITTED or (title in _FITTED and word in _NO):
            return True
    return False


def is_foreign(title: str) -> bool:
    """Whether a heading is one of a bill's own, and so no misspelling of ours."""
    return bool(_NOT_THERMAL.search(plain(title)))


def in_ohms(entries: Sequence[tuple[str, str]]) -> list[bool]:
    """Which cells of a column headed just `resistance` are electrical, given each one's reference.

    If one is, by its notation or by a resistor's name, all are, but for those of sinks and those in K/W.

    >>> in_ohms([("R1", "100"), ("Q1", "0.02"), ("HS1", "4.5")]), in_ohms([("U1", "4.5")])
    ([True, True, False], [False])
    """
    open_to_doubt = [bool(cell) and not (_SINK.match(name) or _THERMAL_UNIT.search(cell)) for name, cell in entries]
    doubtful = (entry for entry, doubt in zip(entries, open_to_doubt, strict=True) if doubt)
    electrical = any(_RESISTOR.match(name) or _OHMS.fullmatch(cell) for name, cell in doubtful)
    return [electrical and doubt for doubt in open_to_doubt]


def is_rating(reference: str, power: float) -> bool:
    """Whether a power is one that resistors are sold for."""
    return reference[:1] in ("R", "r") and bool(_RESISTOR.match(reference)) and round(power, 6) in _RATINGS
