"""From a file's triangles to its named parts."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.model import Model, Part, Skipped
from compactgen.readers.soup import Soup
from compactgen.spatial.surfaces.assembly import assemble, encloses
from compactgen.spatial.surfaces.repair import Shell, join, shells
from compactgen.spatial.surfaces.voids import with_voids
from compactgen.support.wording import listed

MAX_PATCHED = 0.35  # of a surface; a sink that lacks the back of its base stays below this
_AIR = re.compile(r"(?<![a-z])(air|fluid|domain)(?![a-z])", re.IGNORECASE)
_EXPORTER = re.compile(
    r"(ascii|solid|mesh|model|default|object|stl|vcg|openscad_model|visualization toolkit.*"
    r"|(created|exported) .*)?",
    re.IGNORECASE,
)


def split_bodies(soup: Soup, stem: str) -> Model:
    """A part for each body, named as in the file or else after `stem`; the air around them is skipped."""
    found = shells(soup.points, soup.triangles, soup.labels)
    names = [*("" if _EXPORTER.fullmatch(name) else name for name in soup.names), ""]
    solids = [shell for shell in found if not _fault(shell)]
    _refuse_unless_solid(found, solids)
    skipped = _faulty([shell for shell in found if _fault(shell)], names, stem)
    while len(solids) > 1 and (air := _air(solids, names)):
        solids.remove(air)
        reason = "it encloses the other bodies, so it is taken for the air around them"
        skipped.append(Skipped(names[air.label] or f"{stem} (outer box)", "air box", reason))
    solids = with_voids(solids)
    bodies, reasons = assemble(solids, [names[shell.label] for shell in solids])
    bodies = [sorted(body, key=lambda shell: (shell in reasons, -shell.volume)) for body in bodies]
    titles = _numbered([_name(body, names, stem, len(bodies)) for body in bodies])
    named = list(zip(titles, bodies, strict=True))
    joined = {name: _joined(name, body, names, reasons) for name, body in named}
    return Model(
        name=stem,
        parts=tuple(Part(name=name, geometry=_surface(body, names)) for name, body in named),
        skipped=(*skipped, *(item for items in joined.values() for item in items)),
        warnings=(
            *(f"{item.name}: not converted, as {item.reason}" for item in skipped),
            *(
                f"{name}: joined with {listed([item.name for item in items])} as one part; "
                "the column role of a parts table (--parts) frees a body"
                for name, items in joined.items()
                if items
            ),
            *(f"{name}: {note}" for name, body in named for note in _repairs(body)),
        ),
    )


def _surface(body: list[Shell], names: list[str]) -> Surface:
    own = tuple((names[shell.label], len(shell.surface.triangles)) for shell in body)
    whole = join([shell.surface for shell in body])
    return replace(whole, joined=own) if len({name for name, _ in own}) > 1 else whole


def _joined(part: str, body: list[Shell], names: list[str], reasons: dict[Shell, str]) -> list[Skipped]:
    """The named bodies that are in a part of another name."""
    why = {names[shell.label]: reasons.get(shell, "it carries its fins") for shell in body}
    return [
        Skipped(name, "joined", f"it is joined to {part}, as {reason}")
        for name, reason in why.items()
        if name and len(why) > 1 and not re.fullmatch(re.escape(name) + r"( \(\d+\))?", part)
    ]


def _fault(shell: Shell) -> str:
    if shell.volume <= 1e-6 * shell.area**1.5:
        return "is flat and has no volume"
    return "is an open surface that encloses no volume" if shell.patched > MAX_PATCHED * shell.area else ""


def _refuse_unless_solid(found: list[Shell], solids: list[Shell]) -> None:
    if not solids:
        fault = _fault(max(found, key=lambda shell: shell.area)) if found else "is flat and has no volume"
        raise InputError(
            f"the mesh {fault}", "Export a closed solid with a thickness, not a 2-D outline or a sheet"
        )


def _faulty(found: list[Shell], names: list[str], stem: str) -> list[Skipped]:
    counts = Counter((names[shell.label] or f"{stem} (loose faces)", _fault(shell)) for shell in found)
    return [
        Skipped(name, "surface", f"it {fault}" + f" ({count} pieces)" * (count > 1))
        for (name, fault), count in counts.items()
    ]


def _air(solids: list[Shell], names: list[str]) -> Shell | None:
    outer = max(solids, key=lambda shell: shell.volume)
    inner = [shell for shell in solids if shell is not outer]
    return outer if encloses(outer, inner, named_air=bool(_AIR.search(names[outer.label]))) else None


def _name(body: list[Shell], names: list[str], stem: str, bodies: int) -> str:
    """That of its base, which comes first; but a file's only body, made of several named ones, is the file's."""
    if bodies == 1 and len({names[shell.label] for shell in body}) > 1:
        return stem
    return names[body[0].label] or stem


def _numbered(names: list[str]) -> list[str]:
    total, seen = Counter(names), Counter[str]()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(f"{name} ({seen[name]})" if total[name] > 1 else name)
    return numbered


def _repairs(body: list[Shell]) -> list[str]:
    share = np.sum([shell.patched for shell in body]) / np.sum([shell.area for shell in body])
    if share < 1e-5:
        return []
    return [f"the mesh is not watertight; its holes, {100 * share:.2g} % of the surface, were covered"]
