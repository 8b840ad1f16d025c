"""Text files as people save them: any usual encoding, any line ending, numbers in either notation."""

import codecs
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path

from compactgen.errors import InputError
from compactgen.readers.packed import read_start

MAX_BYTES = 64 * 2**20  # of an XML, IDF or CSV file
MAX_OBJECTS = 100_000  # in one model
MAX_FINS = 100_000  # in one sink
MAX_NUMBER = 1e15
METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in": 0.0254, "mil": 25.4e-6}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_NUMBER_REMEDY = ("Give a number such as 1.5", f"Give one below {MAX_NUMBER:g}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([,.])\d{3}(?!\1)[,.]\d+|( )\d{3}(?:[,.]\d+)?)")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def read_head(path: Path, size: int = 65536) -> bytes:
    """The first bytes of a regular file; of what it holds, where it is compressed."""
    try:
        if not path.is_file():
            cause = "this is no regular file" if path.exists() else "the file does not exist"
            raise InputError(cause, "Give the path of a file", file=path)
        return read_start(path, size)
    except OSError as error:
        raise InputError(
            f"the file cannot be read ({error.strerror})", "Check its permissions", file=path
        ) from None


def read_text(path: Path, warnings: list[str]) -> str:
    """A file's text with plain line ends. An encoding that has to be guessed adds a warning."""
    data = read_head(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is over the limit of {MAX_BYTES >> 20} MB", "Split the model", file=path)
    text, guessed = decode(data)
    if not text.strip():
        raise InputError("the file is empty", "Save or export it again", file=path)
    if guessed:
        warnings.append(f"{path.name}: read as Windows-1252; if names look wrong, save it as UTF-8")
    return text


def decode(data: bytes) -> tuple[str, bool]:
    """The text in `data`, and whether its encoding is a guess."""
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:64]
    if not wide and start.count(0) > len(start) // 3:
        wide = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text, guessed = (data.decode(wide, "replace"), False) if wide else _decode_narrow(data)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[\d;]*m", "", text)
    for invisible in "\0\x1a\ufeff\u200b":
        text = text.replace(invisible, "")
    return unicodedata.normalize("NFC", text), guessed


def _decode_narrow(data: bytes) -> tuple[str, bool]:
    declared = _DECLARED.match(data)
    for encoding in ["utf-8", *([declared[1].decode()] if declared else [])]:
        try:
            if not encoding.lower().startswith(("utf-16", "utf-32")):
                return data.decode(encoding), False
        except (UnicodeError, LookupError):
            continue
    return data.decode("utf-8", "compactgen-cp1252"), True


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Reads the bytes that are no UTF-8, so that a file of mixed origin keeps the letters of both kinds."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("compactgen-cp1252", _as_cp1252)


def number(text: str, what: str, *, decimal_comma: bool = False) -> float:
    """A finite number. A comma is a decimal sign unless it could as well group thousands.

    >>> number("1,5", "power"), number("1,500", "power", decimal_comma=True)
    (1.5, 1.5)
    >>> [number(text, "power") for text in ("1,250.5", "1.250,5", "1 250,5")]
    [1250.5, 1250.5, 1250.5]
    """
    word = unicodedata.normalize("NFKC", text).strip().replace("\u2212", "-")
    if grouped := _GROUPED.fullmatch(word):
        word = word.replace(grouped[1] or grouped[2], "")
    if "," in word and not decimal_comma and _AMBIGUOUS.fullmatch(word):
        either = f"{word.replace(',', '.')} or {word.replace(',', '')}"
        raise InputError(f"{what} is {word!r}, which can be read in two ways", f"Write {either}")
    try:
        value = math.nan if "_" in word else float(word.replace(",", "."))
    except ValueError:
        value = math.nan
    if not abs(value) <= MAX_NUMBER:
        raise InputError(f"{what} is {word[:40]!r}", _NUMBER_REMEDY[math.isfinite(value)])
    return value


def within(value: float, what: str, low: float = 0.0, high: float = math.inf) -> float:
    if not low <= value <= high:
        wanted = f"of {low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{what} is {value:g}", f"Give a value {wanted}")
    return value


def positive(value: float, what: str) -> float:
    if value < 1 / MAX_NUMBER:
        raise InputError(f"{what} is {value:g}", "Give a value above 0")
    return value


def whole(value: float, what: str, low: int = 1) -> int:
    """A count of fins."""
    if value != int(value) or not low <= value <= MAX_FINS:
        raise InputError(f"{what} is {value:g}", f"Give a whole number from {low} to {MAX_FINS}")
    return int(value)


def flag(text: str, what: str) -> bool:
    word = text.strip().lower()
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise InputError(f"{what} is {text!r}", "Write true or false")
    return word in ("true", "yes", "1")


def check_count(objects: int) -> None:
    if objects > MAX_OBJECTS:
        raise InputError(f"the model is over the limit of {MAX_OBJECTS} objects", "Split it")


@lru_cache(maxsize=4096)
def keyword(name: str) -> str:
    """A name without what varies between writers: its namespace, case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]", "", name.rpartition("}")[2]).lower()


def suggestion(name: str, known: Iterable[str]) -> str:
    """A remedy that names the nearest of `known`, or some of them where none is near."""
    names = {option.casefold(): option for option in known}
    nearest = get_close_matches(name.casefold(), names, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean {names[nearest[0]]!r}?"
    return f"Use one of {', '.join(list(names.values())[:25])}" if names else "Remove it"


@contextmanager
def located(path: Path, place: str = "") -> Iterator[None]:
    """Gives the file and place to any InputError from inside that lacks them."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(str(path)):
            raise
        raise InputError(str(error), file=path, place=place) from None
