"""Replaces finned heat sinks by porous blocks for electronics-cooling CFD.

Everything is in SI units and kelvin. Bad input raises `InputError`, and nothing prints. A name's module is
imported when the name is first used.

>>> import compactgen
>>> model = compactgen.convert(compactgen.SAMPLES / "plate-fin.xml", compactgen.Options(power=20.0))
>>> sink = model.parts[0]
>>> sink.fins.type, sink.block.model, round(sink.heat, 3)
('plate', 'matched', 20.0)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from compactgen.support import moved as _moved

if TYPE_CHECKING:
    from compactgen.batch.run import convert_batch
    from compactgen.board import Estimate, estimate_board
    from compactgen.compact import Block, CompactModel, CompactPart
    from compactgen.errors import CompactgenError, InputError
    from compactgen.model import Layout
    from compactgen.options import Options
    from compactgen.output.export import write
    from compactgen.output.samples import copy_samples
    from compactgen.output.storage import load_compact
    from compactgen.physics.conductivity import effective_conductivity
    from compactgen.physics.correlations import CORRELATIONS
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen.pipeline import convert, inspect
    from compactgen.rating.plate_in_box import SealedBoard
    from compactgen.support.resources import SAMPLES

_MODULES = {
    "CORRELATIONS": "physics.correlations",
    "SAMPLES": "support.resources",
    "Block": "compact",
    "CompactModel": "compact",
    "CompactPart": "compact",
    "CompactgenError": "errors",
    "Estimate": "board",
    "InputError": "errors",
    "Layout": "model",
    "Options": "options",
    "PlateInBox": "physics.shape_factor",
    "SealedBoard": "rating.plate_in_box",
    "convert": "pipeline",
    "convert_batch": "batch.run",
    "copy_samples": "output.samples",
    "effective_conductivity": "physics.conductivity",
    "estimate_board": "board",
    "inspect": "pipeline",
    "load_compact": "output.storage",
    "write": "output.export",
}

__all__ = [
    "CORRELATIONS",
    "SAMPLES",
    "Block",
    "CompactModel",
    "CompactPart",
    "CompactgenError",
    "Estimate",
    "InputError",
    "Layout",
    "Options",
    "PlateInBox",
    "SealedBoard",
    "convert",
    "convert_batch",
    "copy_samples",
    "effective_conductivity",
    "estimate_board",
    "inspect",
    "load_compact",
    "write",
]

__version__: str

_moved.install()

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if f"{__name__}.{name}" in _moved.MODULES:
            return import_module(f"{__name__}.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
