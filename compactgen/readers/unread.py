"""The elements of an XML file that its reader never asked for."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from re import Pattern

from compactgen.readers.text import keyword
from compactgen.readers.xmltree import Element, Record
from compactgen.support.wording import listed


@dataclass(frozen=True)
class Vocabulary:
    """What may go unread in a format. So may any element that is empty, 0 or false."""

    harmless: Pattern[str]  # the tags that bear on neither heat nor flow in a steady model
    neutral: Mapping[str, str]  # the value at which a tag changes nothing

    def matters(self, element: Element) -> bool:
        tag = str(element.tag).rpartition("}")[2]
        if self.harmless.fullmatch(tag):
            return False
        if len(element):
            return any(map(self.matters, element))
        text = (element.text or "").strip().lower()
        with suppress(ValueError):
            text = f"{abs(float(text)):g}" if float(text) == 0 else f"{float(text):g}"
        return text not in ("", self.neutral.get(tag, "0"), self.neutral.get(tag, "false"))


def unread_warnings(root: Record, vocabulary: Vocabulary) -> list[str]:
    """One for each set of unread tags, with the objects that hold them."""
    tags: dict[Element, dict[str, None]] = defaultdict(dict)
    for element in root.unread():
        if vocabulary.matters(element):
            named = (above for above in element.iterancestors() if any(keyword(c.tag) == "name" for c in above))
            tags[next(named, root.element)][f"<{str(element.tag).rpartition('}')[2]}>"] = None
    owners = defaultdict(list)
    for owner, found in tags.items():
        owners[", ".join(found)].append(Record(owner).name)
    return [
        f"{listed(names)}: {found} {'are' if ', ' in found else 'is'} not used, and may bear on heat or flow"
        for found, names in owners.items()
    ]
