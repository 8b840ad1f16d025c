"""The versions of OpenFOAM whose syntax differs, and which of them suits a release."""

import re
from typing import Literal

Dialect = Literal["com-v1912", "com-v2312", "org-11", "org-12", "org-13", "org-14"]
Fork = Literal["com", "org"]

_FIRST_RELEASES: dict[Fork, dict[int, Dialect]] = {
    "com": {1912: "com-v1912", 2312: "com-v2312"},
    "org": {11: "org-11", 12: "org-12", 13: "org-13", 14: "org-14"},
}
_NEWEST_READ = {"com": 2506, "org": 14}


def is_org(dialect: Dialect) -> bool:
    return dialect.startswith("org")


def org_from(release: int, dialect: Dialect) -> bool:
    """Whether this is openfoam.org of that release or a later one."""
    return is_org(dialect) and int(dialect[4:]) >= release


def fork_of(version: str) -> Fork:
    """
    >>> fork_of("12"), fork_of("dev"), fork_of("v2312")
    ('org', 'org', 'com')
    """
    return "org" if re.fullmatch(r"\d{1,2}(\.[\dx]+)*|dev", version) else "com"


def dialect_of(version: str) -> tuple[Dialect, list[str]]:
    """The dialect nearest to a release, and a warning if that release is not one that we know.

    >>> dialect_of("v2406"), dialect_of("15")[0]
    (('com-v2312', []), 'org-14')
    """
    fork, digits = fork_of(version), re.search(r"\d+", version)
    known = _FIRST_RELEASES[fork]
    release = int(digits[0]) if digits else _NEWEST_READ[fork] + 1 if fork == "org" else min(known)
    dialect = known[max((first for first in known if first <= release), default=min(known))]
    if min(known) <= release <= _NEWEST_READ[fork]:
        return dialect, []
    age = "older" if release < min(known) else "newer"
    return dialect, [
        f"openfoam.{fork} {version} is {age} than the versions that compactgen knows, so it writes for {dialect}. "
        "OpenFOAM can ignore a keyword without a word, so check the zones' drag and conductivity in your results"
    ]
