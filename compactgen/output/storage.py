"""`compact.json`: writing it, reading it back, and its JSON Schema."""

from os import PathLike
from pathlib import Path
from typing import Any

import msgspec

from compactgen.compact import FORMAT_VERSION, CompactModel
from compactgen.errors import InputError


def dumps(document: Any) -> bytes:
    """Dataclasses, or plain data, as indented JSON."""
    return msgspec.json.format(msgspec.json.encode(document, enc_hook=_plain), indent=1) + b"\n"


def load_compact(path: str | PathLike[str]) -> CompactModel:
    """Reads a `compact.json` of this or any earlier release."""
    remedy = "Give a compact.json that `compactgen convert` wrote"
    try:
        document = msgspec.json.decode(Path(path).read_bytes().removeprefix(b"\xef\xbb\xbf"))
        version = document.get("format_version") if isinstance(document, dict) else None
        if isinstance(version, int) and 1 <= version <= FORMAT_VERSION:
            return msgspec.convert(document, CompactModel)
    except (msgspec.MsgspecError, RecursionError, UnicodeDecodeError) as error:
        raise InputError(str(error), remedy, file=path) from None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"format version {version} is newer than this release", "Upgrade compactgen", file=path)
    raise InputError("it has no valid format_version", remedy, file=path)


def json_schema() -> dict[str, Any]:
    """The schema that `schemas/compact.schema.json` holds."""
    schema = msgspec.json.schema(CompactModel)
    root = schema["$defs"].pop("CompactModel")
    root["properties"]["format_version"] = {"const": FORMAT_VERSION}
    root["required"].append("format_version")
    heading = {"title": "compact.json", "description": "A model converted by compactgen. SI units and kelvin."}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, **heading, "$defs": schema["$defs"]}


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays as Python's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise NotImplementedError(f"{type(value).__name__} has no JSON form")
