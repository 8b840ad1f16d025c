"""Warnings in the order in which they matter, with like ones merged."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from compactgen.support.wording import NOT_APPLIED

ALIKE = 3  # so many warnings of one wording become one

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?"
_FIGURE = re.compile(rf"(?<![\w.-])({_NUMBER})(?![\w.]*\w)")
_WATTS = re.compile(rf"({_NUMBER}) W {NOT_APPLIED}")
_MORE = re.compile(r" and (\d+) more$")
_RANKS = {  # by their wording; any other warning has rank 4
    0: re.compile(rf"(W|power is) {NOT_APPLIED}"),
    1: re.compile(
        r"hotter than electronics|(over|above) (its|their) limit|gives off heat|holds no power|not settle"
    ),
    2: re.compile(r"not converted|in touch with no|air gap|only an outline|no gas|not used, and may bear"),
    3: re.compile(r"outside the range|\brough|uncertain"),
    5: re.compile(r"\btaken (as|to|at)\b|unless given|joined from|match(es)? no part|columns are not used"),
}


def ranked(warnings: Iterable[str], most_names: int | None = None) -> tuple[str, ...]:
    """Lost power comes first, the largest loss leading; then limits, what is left out, ranges and assumptions.

    Warnings that differ only in their subject and their figures are merged. They keep all their subjects' names,
    or the first `most_names`.

    >>> for text in ranked([*(f"C{n}: Ra = {n}0 is low" for n in (1, 2, 3)), "U9: 5 W not applied (no such part)"]):
    ...     print(text)
    U9: 5 W not applied (no such part)
    C1, C2, C3: Ra = 10 to 30 is low
    """
    groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for text in dict.fromkeys(warnings):
        _, colon, statement = text.partition(": ")
        groups[(colon, *_FIGURE.split(statement)[::2]) if colon and _rank(text)[0] else (text,)].append(text)
    merged = [text for group in groups.values() for text in ([_merged(group)] if len(group) >= ALIKE else group)]
    return tuple(_shortened(text, most_names) if most_names else text for text in sorted(merged, key=_rank))


def _rank(text: str) -> tuple[int, float]:
    statement = text.partition(": ")[2] or text
    found = (rank for rank, pattern in _RANKS.items() if pattern.search(statement))
    watts = _WATTS.search(statement)
    return next(found, 4), -abs(float(watts[1])) if watts else 0.0


def _merged(group: Sequence[str]) -> str:
    subjects, statements = zip(*(text.split(": ", 1) for text in group), strict=True)
    pieces = zip(*map(_FIGURE.split, statements), strict=True)
    statement = "".join(_span(values) if index % 2 else values[0] for index, values in enumerate(pieces))
    more = sum(int(found[1]) for found in map(_MORE.search, subjects) if found)
    names = ", ".join(dict.fromkeys(_MORE.sub("", subject) for subject in subjects))
    return f"{names}{f' and {more} more' if more else ''}: {statement}"


def _span(figures: Sequence[str]) -> str:
    low, high = min(figures, key=float), max(figures, key=float)
    return low if float(low) == float(high) else f"{low} to {high}"


def _shortened(text: str, most: int) -> str:
    subject, colon, statement = text.partition(": ")
    names, more = _MORE.sub("", subject).split(", "), _MORE.search(subject)
    if not colon or len(names) <= most:
        return text
    return f"{', '.join(names[:most])} and {len(names) - most + int(more[1] if more else 0)} more: {statement}"
