"""Applies a caller's options, and the defaults for what neither they nor the file state."""

import math
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from compactgen.compact import BlockModel
from compactgen.errors import InputError
from compactgen.geometry import Vector, vector
from compactgen.model import STANDARD_GRAVITY, Body, Conditions, Layout, Material
from compactgen.options import Options
from compactgen.recognise.facing import facing_the_air
from compactgen.support.emissivity import with_typical_emissivities
from compactgen.support.materials import material
from compactgen.support.pieces import body_shares
from compactgen.support.wording import listed

_POSITIVE = ("ambient", "pressure", "surface_temperature", "resistance", "conductivity")
_BLOCK_MODELS = get_args(BlockModel)


def apply_options(layout: Layout, options: Options) -> Layout:
    """Options about parts go to the heat sinks, or to every part where there is no sink."""
    _check(options)
    notes: list[str] = []
    targets = _targets(layout, options, notes)
    layout = facing_the_air(replace(layout, conditions=_conditions(layout, options, notes)))
    shares = body_shares(layout.parts)
    parts = [_stated(body, options, shares[body.name]) if body.name in targets else body for body in layout.parts]
    layout = replace(layout, parts=tuple(_with_materials(parts, on_board=bool(layout.boards), notes=notes)))
    if options.emissivity is not None:
        layout = replace(
            layout,
            parts=tuple(replace(body, emissivity=options.emissivity) for body in layout.parts),
            boards=tuple(replace(board, emissivity=options.emissivity) for board in layout.boards),
        )
    if options.power is not None:
        layout = _with_power(layout, targets, options.power, notes)
    layout = replace(layout, warnings=(*layout.warnings, *notes))
    return with_typical_emissivities(layout) if options.radiation else layout


def _check(options: Options) -> None:
    for name in (*_POSITIVE, "velocity", "power", "emissivity"):
        value = getattr(options, name)
        highest = 1.0 if name == "emissivity" else 1e12
        if value is not None and (not 0 <= value <= highest or (value == 0 and name in _POSITIVE)):
            raise InputError(
                f"{name} is {value}", f"Give a positive number up to {highest:g}, in SI units and kelvin"
            )
    if options.power is not None and options.surface_temperature is not None:
        raise InputError("both a power and a surface temperature are given", "Give only one: the other follows")
    if options.block not in _BLOCK_MODELS:
        raise InputError(f"there is no block model {options.block!r}", f"Choose from {', '.join(_BLOCK_MODELS)}")


def _targets(layout: Layout, options: Options, notes: list[str]) -> set[str]:
    if sinks := {_whole(body) for body in layout.parts if _is_sink(body)}:
        return {body.name for body in layout.parts if _whole(body) in sinks}
    count = len(set(map(_whole, layout.parts)))
    if count > 1 and options.resistance is not None:
        raise InputError(
            f"a resistance is given, but none of the {count} parts has fins",
            "Give it to the sink by name in a parts table (--parts), which `inspect --write-parts` writes",
            place=layout.name,
        )
    for name in ("surface_temperature", "conductivity", "resistance"):
        if count != 1 and getattr(options, name) is not None:
            subject = f"there is no heat sink, so all {count} parts get" if count else "there is no part to take"
            notes.append(f"{subject} the {name.replace('_', ' ')}")
    return {body.name for body in layout.parts}


def _is_sink(body: Body) -> bool:
    return bool(body.fins or body.known_resistance or body.role == "sink")


def _whole(body: Body) -> str:
    """The name of the body in the file, which may have been divided into several parts."""
    return body.piece_of or body.name


def _scaled(direction: Vector, length: float) -> Vector:
    norm = math.hypot(*direction)
    if not 0 < norm < math.inf:
        raise InputError(f"{direction} is no direction", "Give three finite numbers that are not all 0")
    return vector([length * component / norm for component in direction])


def _conditions(layout: Layout, options: Options, notes: list[str]) -> Conditions:
    stated = {name: getattr(options, name) for name in ("ambient", "pressure", "velocity", "ducted")}
    conditions = replace(layout.conditions, **{name: value for name, value in stated.items() if value is not None})
    if options.gravity:
        strength = math.hypot(*conditions.gravity) or STANDARD_GRAVITY
        conditions = replace(conditions, gravity=_scaled(options.gravity, strength))
    if options.flow:
        conditions = replace(conditions, flow=_scaled(options.flow, 1.0))
    if conditions.velocity and conditions.flow is None:
        frames = [body.fins.box for body in layout.parts if body.fins] + [board.box for board in layout.boards]
        x, y, z = flow = frames[0].axes[0] if frames else (1.0, 0.0, 0.0)
        notes.append(f"no flow direction is given: the air is taken to move along ({x:.3g}, {y:.3g}, {z:.3g})")
        conditions = replace(conditions, flow=flow)
    if not conditions.velocity and not layout.fans and (options.flow or conditions.ducted):
        notes.append(
            "a flow direction or a duct is given without a velocity: the parts are rated in open, still air"
        )
        conditions = replace(conditions, ducted=False)
    if conditions.ducted and not layout.boards and not any(body.fins for body in layout.parts):
        notes.append(
            "parts without fins are rated in an open stream of that velocity; the duct does not speed it up"
        )
    return conditions


def _stated(body: Body, options: Options, share: float) -> Body:
    """`share` is the part's share of its body's heat."""
    changes: dict[str, Any] = {}
    if options.surface_temperature is not None and share:
        changes.update(surface_temperature=options.surface_temperature, power=0.0)
    if options.resistance is not None and share:
        changes.update(known_resistance=options.resistance / share)
    if options.conductivity is not None:
        name = f"{options.conductivity:g} W/(m K)"
        known = body.material or Material(name, options.conductivity)
        changes.update(material=replace(known, name=name, conductivity=options.conductivity, orthotropic=None))
    return replace(body, **changes) if changes else body


def _with_materials(parts: list[Body], *, on_board: bool, notes: list[str]) -> list[Body]:
    assumed: dict[str, list[str]] = {}
    for index, body in enumerate(parts):
        if body.material is None:
            name = "package" if on_board and not (_is_sink(body) or body.piece_of) else "aluminium"
            assumed.setdefault(name, []).append(_whole(body))
            parts[index] = replace(body, material=material(name))
    for name, names in assumed.items():
        subject = listed(list(dict.fromkeys(names)), most=3)
        notes.append(f"{subject}: no material is given; taken as {name}, {material(name).conductivity:g} W/(m K)")
    return parts


def _with_power(layout: Layout, targets: set[str], power: float, notes: list[str]) -> Layout:
    """Gives each target that power. Powered parts beneath a sink are scaled to it instead, so none counts twice."""
    if not layout.parts:
        return _with_board_power(layout, power)
    bodies: dict[str, list[int]] = {}
    for index, body in enumerate(layout.parts):
        if body.name in targets:
            bodies.setdefault(_whole(body), []).append(index)
    groups, shares = list(bodies.values()), body_shares(layout.parts)
    powered = any(body.power for body in layout.parts)
    if len(groups) > 1 and not any(map(_is_sink, layout.parts)) and (layout.boards or powered):
        groups = [[index for group in groups for index in group]]
        basis = "the powers in the file" if powered else "volume; a parts table (--parts) gives each its own"
        notes.append(f"there is no heat sink, so {power:g} W is the total of all parts, shared by {basis}")
    elif len(targets) < len(layout.parts):
        groups = _stacks(layout, groups)
    if len(groups) > 1:
        notes.append(f"each of the {len(groups)} parts that the power applies to gets {power:g} W")
    powers: dict[int, float] = {}
    for group in groups:
        total = sum(layout.parts[index].power for index in group)
        own = [layout.parts[index] for index in group if layout.parts[index].name in targets]
        one_body = len(set(map(_whole, own))) == 1
        weights = {body.name: shares[body.name] if one_body else body.volume for body in own}
        whole = sum(weights.values())
        for index in group:
            body = layout.parts[index]
            share = body.power / total if total else weights.get(body.name, 0.0) / whole
            powers[index] = powers.get(index, 0.0) + power * share
    parts = [
        replace(body, power=powers[index], surface_temperature=None) if index in powers else body
        for index, body in enumerate(layout.parts)
    ]
    return replace(layout, parts=tuple(parts))


def _with_board_power(layout: Layout, power: float) -> Layout:
    """Bare boards share it by area."""
    area = sum(board.box.area for board in layout.boards)
    boards = tuple(replace(board, power=power * board.box.area / area) for board in layout.boards)
    return replace(layout, boards=boards)


def _stacks(layout: Layout, sinks: list[list[int]]) -> list[list[int]]:
    """Each sink's pieces with the parts that they rest on, directly or through others, or that they carry."""
    from compactgen.spatial.contacts import find_contacts

    contacts = find_contacts(layout)
    stacks, finned = [list(sink) for sink in sinks], {index for sink in sinks for index in sink}
    for stack in stacks:
        if len(stack) > 1:
            carried = contacts.upper[np.isin(contacts.lower, stack)].tolist()
            stack.extend(upper for upper in dict.fromkeys(carried) if upper not in finned)
        for index in stack:
            stack.extend(lower for lower in contacts.beneath(index) if lower not in stack and lower not in finned)
    return stacks
