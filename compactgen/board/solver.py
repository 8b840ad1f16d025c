"""The steady state of the solids and the air together."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

import numpy as np

from compactgen.airflow.network import AirState
from compactgen.board.acceleration import PastIterates
from compactgen.board.heat import HeatBalance, HeatSolution
from compactgen.board.limits import refuse_blockage
from compactgen.errors import ConvergenceError, InputError
from compactgen.model import Board, Body
from compactgen.rating.operating import HOTTEST_RISE
from compactgen.spatial.boxes import Floats

_TUNED_AT = (0, 5, 30, 60, 100)  # the steps at which the flow's step is chosen again
_LAST_FLOW_STEP = 150
_WINDOW = 20  # steps. A flow that keeps swinging is replaced by its mean over so many,
_STILL_SWING = 0.006  # as soon as the solids swing by less than this share of the greatest rise,
_NOTABLE_SWING = 0.03  # and counts as unsteady if they end up swinging by more than this
_MOST_STEPS = 600
_FLOW_TOLERANCE = 2e-3  # of a step, over the greatest speed and the greatest rise
_SWEEPS = (12, 30)  # of the air's heat, while the flow moves and after
_OVERSHOOT = 0.02  # of the greatest rise: how far the air may lie beyond the solids' temperatures


def settle(balance: HeatBalance, tolerance: float = 1e-4) -> HeatSolution:
    """The steady state. Raises `ConvergenceError` without one, or if it does not conserve heat.

    Each step lets the air take up the solids' heat, solves the solids, and moves the flow on. Once the flow has
    settled it is kept, and the heat alone is brought within `tolerance`.
    """
    rise, air, steady = _settle_flow(balance)
    return _checked(balance, replace(settle_heat(balance, rise, air, tolerance), steady=steady))


def _settle_flow(balance: HeatBalance) -> tuple[Floats, AirState, bool]:
    network, speed = balance.convection.network, balance.convection.stream.typical_speed
    rise, air = balance.start, network.start(speed)
    refuse_blockage(balance.convection, air)
    history, weight = PastIterates(), 0.0
    swing = np.inf
    recent: deque[tuple[Floats, Floats]] = deque(maxlen=_WINDOW)
    for count in range(_LAST_FLOW_STEP):
        found, change = balance.step(rise, air, _SWEEPS[0], refresh=count in _TUNED_AT)
        hottest, fastest = np.abs(rise).max() + 1e-12, max(np.abs(air.velocity).max(), speed / 10)
        if count in _TUNED_AT:
            network.prepare(found.air, found.film, speed)
            history, weight = PastIterates(), hottest / fastest
        moved = network.moved(air, found.air.rise, found.film)
        step = np.r_[_weighed(change, moved.rise - air.rise), weight * (moved.velocity - air.velocity).ravel()]
        target = np.r_[rise + change, moved.rise, moved.velocity.ravel(), moved.pressure]
        if count > _TUNED_AT[1]:
            warming = max(np.abs(change).max(), np.abs(moved.rise - air.rise).max()) / hottest
            if max(warming / 3, np.abs(moved.velocity - air.velocity).max() / fastest) < _FLOW_TOLERANCE:
                return rise + change, moved, True
            target = history.extrapolate(target, step)
        fields = target[len(rise) :].reshape(5, -1)
        rise, air = _bounded(balance, target[: len(rise)], count), AirState(fields[0], fields[1:4], fields[4])
        np.clip(air.rise, *balance.limits, out=air.rise)
        recent.append((rise, air.velocity))
        if count > 2 * _WINDOW and count % 5 == 4:
            swing = np.ptp([rises for rises, _ in recent], axis=0).max() / hottest
            if swing < _STILL_SWING:
                break
    return (
        rise,
        replace(air, velocity=np.mean([velocity for _, velocity in recent], axis=0)),
        swing < _NOTABLE_SWING,
    )


def settle_heat(balance: HeatBalance, rise: Floats, air: AirState, tolerance: float) -> HeatSolution:
    """The temperatures in a given flow, from a first guess."""
    history = PastIterates()
    for count in range(_MOST_STEPS):
        found, change = balance.step(rise, air, _SWEEPS[1], refresh=count % 25 == 0)
        warming = max(np.abs(change).max(), np.abs(found.air.rise - air.rise).max())
        if warming <= tolerance * np.abs(rise).max() and found.imbalance <= tolerance:
            return found
        target = history.extrapolate(
            np.r_[rise + change, found.air.rise], _weighed(change, found.air.rise - air.rise)
        )
        rise = _bounded(balance, target[: len(rise)], count)
        air = replace(air, rise=np.clip(target[len(rise) :], *balance.limits))
    name = balance.convection.assembly.layout.name
    raise ConvergenceError(f"{name}: the estimate did not converge. Check the sizes and the powers.")


def _weighed(solids: Floats, air: Floats) -> Floats:
    """Both steps as one, in which the solids count alike however many nodes they have."""
    return np.r_[solids * np.sqrt(len(air) / len(solids)) / 2, air]


def _bounded(balance: HeatBalance, rise: Floats, count: int) -> Floats:
    """The rises within their limits. Names the source that stays beyond every model's range."""
    if count >= 20 and rise[~balance.held].max(initial=0.0) > HOTTEST_RISE:
        balance.strikes += 1
        if balance.strikes > 10:
            _refuse_runaway(balance, rise)
    return np.clip(rise, *balance.limits)


def _refuse_runaway(balance: HeatBalance, rise: Floats) -> None:
    assembly = balance.convection.assembly
    sources: list[tuple[float, Body | Board]] = [
        *zip(rise[assembly.core], assembly.layout.parts, strict=True),
        *((rise[grid.nodes].max(), grid.board) for grid in assembly.grids),
    ]
    raise InputError(
        f"the power would heat it by more than {HOTTEST_RISE:g} K",
        "Check the power and the length unit",
        place=max(sources, key=lambda source: (source[0] * source[1].power, source[0]))[1].name,
    )


def _checked(balance: HeatBalance, found: HeatSolution) -> HeatSolution:
    """The solution, if the air takes all its heat away and is nowhere hotter than the hottest solid."""
    if found.rise[~balance.held].max(initial=0.0) > HOTTEST_RISE:
        _refuse_runaway(balance, found.rise)
    hottest = max(found.rise.max(), balance.wall_rise, 0.0)
    if not found.air.rise.max() <= hottest + _OVERSHOOT * np.abs(found.rise).max():
        raise ConvergenceError(
            f"{balance.convection.assembly.layout.name}: the estimate's air is hotter than its hottest solid, "
            "so no result is given. Check the sizes, or use `compactgen case --run`."
        )
    return found
