"""From a file to a compact model."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from compactgen.compact import BlockModel, CompactModel
from compactgen.model import Layout, Model, Setting, shared_fields
from compactgen.options import Options
from compactgen.overrides import apply_options
from compactgen.rating.operating import OperatingPoint, operate_alone
from compactgen.rating.part import compact_part
from compactgen.readers import read
from compactgen.recognise import recognise

_NO_OPTIONS = Options()


def prepare(model: Model, options: Options = _NO_OPTIONS) -> Layout:
    """Recognises a model's parts and applies the options."""
    return apply_options(recognise(model), options)


def inspect(path: str | PathLike[str], options: Options = _NO_OPTIONS) -> Layout:
    """Reads a file and recognises its parts."""
    return prepare(read(Path(path), units=options.units, parts=options.parts), options)


def convert(source: str | PathLike[str] | Layout, options: Options = _NO_OPTIONS) -> CompactModel:
    """Finds every part's operating point and gives each heat sink its block.

    A Layout has had its options applied already, so only `options.block` bears on it.
    """
    layout = source if isinstance(source, Layout) else inspect(source, options)
    if len(layout.parts) == 1 and not layout.boards and not layout.enclosure:
        duct = layout.domain if layout.conditions.ducted else None
        return _assemble(layout, [operate_alone(layout.parts[0], layout.conditions, duct)], options.block, {0})
    return _convert_assembly(layout, options.block)


def _convert_assembly(layout: Layout, block: BlockModel) -> CompactModel:
    from compactgen.board import estimate_board

    estimate = estimate_board(layout)
    points = [
        OperatingPoint(
            temperature=part.temperature,
            heat=part.heat,
            radiated=part.radiated,
            conditions=replace(layout.conditions, ambient=part.air_temperature, velocity=part.air_velocity),
            junction_temperature=part.junction_temperature,
        )
        for part in estimate.parts
    ]
    model = _assemble(replace(layout, warnings=(*layout.warnings, *estimate.warnings)), points, block, set())
    return replace(model, maps=estimate.maps)


def _assemble(layout: Layout, points: list[OperatingPoint], block: BlockModel, free: set[int]) -> CompactModel:
    duct = layout.domain if layout.conditions.ducted else None
    parts = tuple(
        compact_part(body, point, block, duct, free=index in free)
        for index, (body, point) in enumerate(zip(layout.parts, points, strict=True))
    )
    warnings = tuple(dict.fromkeys([*layout.warnings, *(text for part in parts for text in part.warnings)]))
    return CompactModel(**shared_fields(layout, Setting) | {"warnings": warnings}, parts=parts)
