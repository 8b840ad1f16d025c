"""Runs that keep swinging, and the forecast of a run's end."""

from pathlib import Path

import numpy as np
import pytest

from compactgen.cli.progress import describe
from compactgen_openfoam.case.solving import ASSEMBLY_CRITERIA
from compactgen_openfoam.convergence import Criteria, History, iterations_left, mean_values, settled_values
from compactgen_openfoam.runner import Progress

STEPS = np.arange(600.0)


def first(rule, history):
    found = ((end, rule(history, end, ASSEMBLY_CRITERIA)) for end in range(5, len(history), 5))
    return next(((end, values[0]["rise"]) for end, values in found if values), None)


def test_a_steady_swing_gives_its_mean():
    swing = np.sin(STEPS / 5)
    history = History({"rise": 40 + 2 * swing + 9 * np.exp(-STEPS / 12)}, 0.1 * swing)
    assert first(settled_values, history) is None
    assert first(mean_values, history)[1] == pytest.approx(40, rel=0.005)


@pytest.mark.parametrize(("drift", "loss"), [(0.004, 0.0), (0.0, 0.03)], ids=["it drifts", "it loses heat"])
def test_a_swing_that_is_not_steady_gives_none(drift, loss):
    swing = np.sin(STEPS / 2)
    assert first(mean_values, History({"rise": 40 * (1 + drift * STEPS) + swing}, loss + 0.1 * swing)) is None


def test_the_time_left_is_forecast_from_the_decay():
    error = 0.3 * np.exp(-STEPS / 18)
    end, rise = first(settled_values, History({"rise": 40 * (1 + error)}, error))
    assert rise == pytest.approx(40, rel=0.006)
    left = iterations_left(History({"rise": 40 * (1 + error[:70])}, error[:70]), ASSEMBLY_CRITERIA)
    assert 70 + left == pytest.approx(end, rel=0.25)
    assert "about 3 min left" in describe(Progress(Path("case"), "solver", 70, {}, 0.01, left), 170.0)


def test_the_time_left_is_known_from_the_first_iterations_of_a_quick_run():
    error = 0.5 ** np.arange(1.0, 12)
    for count in range(1, len(error)):
        assert iterations_left(History({"heat": 1 + error[:count]}, error[:count]), Criteria(window=1)) > 0
