"""What the rows of a parts table state about each part, and the power of those that name none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen.geometry import Fins, Surface
from compactgen.model import Model, Part, Skipped
from compactgen.readers.table.matching import NAME, WHOLE, Index
from compactgen.readers.table.rows import Row
from compactgen.readers.text import located
from compactgen.spatial.frames import outer_box
from compactgen.support.pieces import heat_shares
from compactgen.support.ranking import ALIKE
from compactgen.support.wording import listed, lost_power

UNFITTED = "the parts table marks it as not fitted"
_EVERY_PIECE = ("material", "conductivity", "emissivity", "max_temperature", "contact_resistance", "fitted")
_SUMS = ("total", "totals", "sum", "total power", "grand total", "subtotal")

Stated = dict[str, tuple[int, dict[str, Any]]]  # by part: the line of its most specific row, and its values


@dataclass
class Findings:
    stated: Stated = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)  # one for each key with power that names no part
    warnings: list[str] = field(default_factory=list)


def gather(rows: Sequence[Row], index: Index, model: Model, path: Path) -> Findings:
    matches: dict[str, list[tuple[int, Row]]] = defaultdict(list)
    left_out = {item.name.casefold(): item.reason for item in model.skipped}
    findings, unmatched = Findings(), []
    for row in rows:
        with located(path, f"line {row.line}"):
            found, missing = index.match(row)
            if missing and row.values.keys() == {"heat_pipe"}:
                found, missing = _through_hosts(row, found, missing, model)
        for rank, name in found if row.values else []:
            if rank == NAME and name in index.pieces:
                for piece, own in _shared(row, index.pieces[name]):
                    matches[piece].append((WHOLE, own))
            else:
                matches[name].append((rank, row))
        for key in (key for key in missing if key.casefold().rstrip(": ") not in _SUMS):
            reason = UNFITTED if "fitted" in row.values else left_out.get(key.casefold())
            if reason is None:
                unmatched.append((row, key))
            elif power := row.values.get("power"):
                findings.skipped.append(Skipped(key, "table row", reason, power))
                findings.warnings.append(lost_power(key, power, reason))
            elif row.values.keys() - {"role", "power", "fitted"} and reason != UNFITTED:
                findings.warnings.append(
                    f"{key}: its row in {path.name} is not used, and may bear on it ({reason})"
                )
    findings.stated = {name: _merged(name, found, path) for name, found in matches.items()}
    for powered in (True, False):
        _report([entry for entry in unmatched if bool(entry[0].values.get("power")) == powered], path, findings)
    return findings


def joined_bodies(model: Model) -> list[tuple[Part, str]]:
    """Each named body that a reader joined to a part, with that part's name."""
    return [
        (replace(part, name=name, piece_of=""), part.name)
        for part in model.parts
        if isinstance(part.geometry, Surface)
        for name, _ in part.geometry.joined
    ]


def _through_hosts(
    row: Row, found: list[tuple[int, str]], missing: list[str], model: Model
) -> tuple[list[tuple[int, str]], list[str]]:
    """A pipe that is joined to a sink stands for that sink."""
    bodies = joined_bodies(model)
    hosts = {body.name: host for body, host in bodies}
    named, missing = Index([body for body, _ in bodies]).match(replace(row, reference=", ".join(missing)))
    return [*found, *((rank, hosts[name]) for rank, name in named)], missing


def _shared(row: Row, pieces: Sequence[Part]) -> Iterator[tuple[str, Row]]:
    """A divided body's row for each piece. Its banks of fins share the power and the conductance by their area."""
    kinds = [
        (piece.geometry if isinstance(piece.geometry, Fins) else None, outer_box(piece.geometry).volume)
        for piece in pieces
    ]
    for piece, share in zip(pieces, heat_shares(kinds), strict=True):
        values = {
            name: value for name, value in row.values.items() if name in _EVERY_PIECE or (share and name != "role")
        }
        if "power" in row.values:
            values["power"] = row.values["power"] * share
        if "resistance" in values:
            values["resistance"] /= share
        yield piece.name, replace(row, values=values)


def _report(unmatched: list[tuple[Row, str]], path: Path, findings: Findings) -> None:
    """A warning for each row, or one for all where they are many."""
    by_line: dict[int, list[tuple[Row, str]]] = defaultdict(list)
    for row, key in sorted(unmatched, key=lambda entry: -entry[0].values.get("power", 0.0)):
        by_line[row.line].append((row, key))
        if power := row.values.get("power"):
            findings.skipped.append(Skipped(key or f"line {row.line}", "table row", "it matches no part", power))
    groups = list(by_line.values())
    for group in [[entry for rows in groups for entry in rows]] if len(groups) > ALIKE else groups:
        place = f"{path.name}, line {group[0][0].line}" + " and others" * (group[0][0] is not group[-1][0])
        keys = listed([repr(key) if key else "a row without a reference" for _, key in group])
        cause = f"{keys} {'match' if len(group) > 1 else 'matches'} no part"
        power = sum(row.values.get("power", 0.0) for row, _ in group)
        findings.warnings.append(lost_power(place, power, cause) if power else f"{place}: {cause}")


def _merged(name: str, found: list[tuple[int, Row]], path: Path) -> tuple[int, dict[str, Any]]:
    values: dict[str, Any] = {}
    origin: dict[str, tuple[int, int]] = {}
    for rank, row in sorted(found, key=lambda entry: entry[0]):
        if "material" in row.values and origin.get("conductivity", (rank, 0))[0] < rank:
            del values["conductivity"], origin["conductivity"]
        for column, value in row.values.items():
            if column in origin and origin[column][0] == rank and values[column] != value:
                cause = f"line {origin[column][1]} gives {name} another {column}"
                raise InputError(cause, "Keep one of the two", file=path, place=f"line {row.line}")
            values[column], origin[column] = value, (rank, row.line)
    return row.line, values
