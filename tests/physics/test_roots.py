import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compactgen.errors import ConvergenceError
from compactgen.physics.roots import power_law_root, rising_root


@given(st.floats(0.02, 12), st.floats(-12, 12), st.floats(-12, 12))
def test_any_power_law_is_inverted_from_any_guess(power, root, guess):
    found = power_law_root(lambda x: x**power, math.exp(root * power), math.exp(guess))
    assert math.log(found) == pytest.approx(root, abs=1e-8)


@pytest.mark.parametrize(
    "function", [lambda x: math.atan(50 * (x - 1)), lambda x: math.cbrt(x - 1), lambda x: x - 1 + (x > 1) - 0.5]
)
def test_a_function_on_which_secant_steps_cycle_is_bisected(function):
    assert rising_root(function, 7.0) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("function", [lambda x: x / (1 + x), lambda x: math.nan])
def test_a_target_that_is_never_reached_is_an_error(function):
    with pytest.raises(ConvergenceError):
        power_law_root(function, 2.0, 1.0)
