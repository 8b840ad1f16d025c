"""Users' names as OpenFOAM words."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256


def zone_names(names: Iterable[str]) -> dict[str, str]:
    """A valid word for each name, distinct even where letter case is ignored, whatever the names' order.

    A name that is no plain word gets a short digest of itself, so that `a b` and `a$b` stay apart.

    >>> zone_names(["U1", "K\u00fchler #2"])
    {'U1': 'U1', 'K\u00fchler #2': 'Kuhler_2_f5d162'}
    """
    words: dict[str, str] = {}
    taken: set[str] = set()
    given = list(names)
    for name in sorted(set(given)):
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        word = re.sub(r"[^A-Za-z0-9_]+", "_", letters).strip("_")[:48]
        if not word[:1].isalpha():
            word = f"part_{word}".rstrip("_")
        salted = name
        while (word != name and salted == name) or word.lower() in taken:
            word += "_" + sha256(salted.encode("utf-8", "backslashreplace")).hexdigest()[:6]
            salted += "'"
        taken.add(word.lower())
        words[name] = word
    return {name: words[name] for name in given}
