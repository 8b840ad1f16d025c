"""From a file to a compact model."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from compactgen.airflow.fans import with_fan_flow
from compactgen.blocks.part import compact_part
from compactgen.compact import BlockModel, CompactModel, CompactPart
from compactgen.model import Layout, Model, Setting, shared_fields
from compactgen.options import Options
from compactgen.rating.operating import OperatingPoint, operate_alone
from compactgen.readers import read
from compactgen.recognise import recognise
from compactgen.recognise.assemblies import sort_out
from compactgen.recognise.overrides import apply_options
from compactgen.support.emissivity import omitted_radiation
from compactgen.support.margins import hottest, limit_warnings, model_margins
from compactgen.support.overheating import overheating_warnings
from compactgen.support.ranking import ranked

_NO_OPTIONS = Options()


def load(path: str | PathLike[str], options: Options = _NO_OPTIONS) -> Model:
    """Reads a file in the options' units, and applies their parts table."""
    table = options.table_for(Path(path))
    if options.parts is None or table is None:
        return read(path, options.units)
    from compactgen.readers.table import apply_table, stated_roles

    optional = Path(options.parts).is_dir()

    def amend(model: Model) -> Model:
        if optional and not table.exists():
            return replace(model, warnings=(*model.warnings, f"no parts table is applied, as {table} is absent"))
        # The table names parts as `inspect` shows them, and its roles decide what that is.
        return apply_table(sort_out(model, stated_roles(table, model)), table)

    return read(path, options.units, amend)


def prepare(model: Model, options: Options = _NO_OPTIONS) -> Layout:
    """Recognises a model's parts, applies the options, and lets its fans set the air's speed."""
    layout = with_fan_flow(apply_options(recognise(model), options))
    return replace(layout, warnings=ranked(layout.warnings))


def inspect(path: str | PathLike[str], options: Options = _NO_OPTIONS) -> Layout:
    """Reads a file and recognises its parts."""
    return prepare(load(path, options), options)


def convert(source: str | PathLike[str] | Layout, options: Options = _NO_OPTIONS) -> CompactModel:
    """Finds every part's operating point and gives each heat sink its block.

    A Layout has had its options applied already, so only `options.block` bears on it.
    """
    layout = source if isinstance(source, Layout) else inspect(source, options)
    if (
        len(layout.parts) > 1
        or layout.boards
        or layout.enclosure
        or layout.walls
        or layout.conditions.conduction_only
    ):
        return _convert_assembly(layout, options.block)
    duct = layout.domain if layout.conditions.ducted else None
    parts = [
        compact_part(body, operate_alone(body, layout.conditions, duct), options.block, duct, free=True)
        for body in layout.parts
    ]
    omitted = omitted_radiation(
        layout,
        [part.temperature for part in parts],
        lambda other: [operate_alone(body, other.conditions, duct).temperature for body in other.parts],
    )
    return _assemble(replace(layout, warnings=(*layout.warnings, *omitted)), parts, duct=duct)


def _convert_assembly(layout: Layout, block: BlockModel) -> CompactModel:
    from compactgen.board import estimate_board

    estimate = estimate_board(layout, radiation_hint=True)
    parts = []
    for body, found in zip(layout.parts, estimate.parts, strict=True):
        point = OperatingPoint(
            temperature=found.temperature,
            heat=found.heat,
            radiated=found.radiated,
            conditions=replace(layout.conditions, ambient=found.air_temperature, velocity=found.air_velocity),
            junction_temperature=found.junction_temperature,
            exhaust=found.exhaust,
        )
        parts.append(compact_part(body, point, block, estimate.duct, free=found.free))
    return _assemble(
        replace(layout, warnings=(*layout.warnings, *estimate.warnings)),
        parts,
        duct=estimate.duct,
        maps=estimate.maps,
        inside_air=estimate.inside_air,
        wall_temperature=estimate.wall_temperature,
    )


def _assemble(layout: Layout, parts: list[CompactPart], **results: Any) -> CompactModel:
    own = [text for part in parts for text in part.warnings]
    warnings = [*overheating_warnings(parts, [part.temperature for part in parts]), *layout.warnings, *own]
    parts = [
        replace(part, margin=part.max_temperature - hottest(part)) if part.max_temperature else part
        for part in parts
    ]
    model = CompactModel(**shared_fields(layout, Setting), parts=tuple(parts), **results)
    return replace(model, warnings=ranked([*limit_warnings(model_margins(model)), *warnings]))
