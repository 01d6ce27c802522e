"""The formulas: right derivatives, any kind of input, and no arithmetic behind the type's back."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algol_port.problems import PROBLEMS, RECOVERED, VARIANTS

# The other variants only move the start.
EVERY = [*PROBLEMS.values(), VARIANTS["wong3-scanned"], RECOVERED["helical-valley-22-7"]]
every_problem = pytest.mark.parametrize("problem", EVERY, ids=lambda problem: problem.name)


def functions_with_derivatives(problem):
    return [(problem.fun, problem.jac), *((c["fun"], c["jac"]) for c in problem.constraints)]


def everything_at(problem, x):
    return [function(x) for pair in functions_with_derivatives(problem) for function in pair]


def differences(fun, x, h=1e-3):
    """Central differences of the sixth order."""
    weights = {1: 3 / 4, 2: -3 / 20, 3: 1 / 60}
    columns = [
        sum(w * np.subtract(fun(x + k * step), fun(x - k * step)) for k, w in weights.items()) / h
        for step in h * np.eye(len(x))
    ]
    return np.transpose(columns)


@every_problem
def test_derivatives_agree_with_differences(problem):
    rng = np.random.default_rng(1971)
    points = [
        np.add(centre, spread * rng.uniform(-1, 1, len(centre)))
        for centre in (problem.x0, problem.x_min)
        for spread in (0, 0.1, 0.5, 0.8)
    ]
    for fun, jac in functions_with_derivatives(problem):
        for x in points:
            np.testing.assert_allclose(jac(x), differences(fun, x), rtol=1e-9, atol=1e-8)


@every_problem
def test_lists_tuples_arrays_and_integers_give_the_same_floats(problem):
    integers = list(range(1, len(problem.x0) + 1))
    expected = everything_at(problem, [float(value) for value in integers])
    array = np.array(integers)
    for x in (integers, tuple(integers), array, array.astype(float), list(array.astype("f4"))):
        assert repr(everything_at(problem, x)) == repr(expected)


@every_problem
def test_a_point_of_the_wrong_length_is_refused(problem):
    n = len(problem.x0)
    with pytest.raises(ValueError, match=f"has {n} variables, but x has {n + 1}"):
        problem.fun([1.0] * (n + 1))


@every_problem
@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_any_finite_point_gives_floats(problem, data):
    extremes = st.sampled_from([0.0, 5e-324, -1e-200, 1e200, -1.7e308])
    number = extremes | st.floats(allow_nan=False, allow_infinity=False)
    x = np.array(data.draw(st.tuples(*[number] * len(problem.x0))))
    assert all(np.array(values).dtype == float for values in everything_at(problem, x))


@pytest.mark.parametrize(("name", "x"), [("rosenbrock", [1e200, 0]), ("box", [-1e4, 0, 0])])
def test_overflow_gives_infinity(name, x):
    assert PROBLEMS[name].fun(x) == math.inf


@pytest.mark.parametrize("name", ["rosenbrock", "watson", "beale", "powell-equality", "wong3"])
def test_another_number_type_passes_through(name):
    problem = PROBLEMS[name]
    x = np.array([Fraction(1, 3 + i) for i in range(len(problem.x0))], dtype=object)
    value = problem.fun(x)
    assert value == pytest.approx(problem.fun(x.astype(float)))
    assert isinstance(value, Fraction)


@every_problem
def test_transcendental_says_whether_exp_or_arctan_is_called(problem, monkeypatch):
    calls = []
    for name in ("exp", "atan"):
        monkeypatch.setattr(math, name, lambda x: calls.append(x) or 1.0)
    everything_at(problem, problem.x0)
    assert problem.transcendental == bool(calls)


@pytest.mark.parametrize("x2", [2.0, -2.0])
def test_helical_valley_at_x1_zero_is_the_limit_from_the_right(x2):
    helix = PROBLEMS["helical-valley"]
    assert helix.fun([0, x2, 1]) == pytest.approx(helix.fun([1e-12, x2, 1]))
    assert helix.jac([0, x2, 1]) == pytest.approx(helix.jac([1e-12, x2, 1]))


def test_helical_valley_on_its_axis_has_a_value_but_no_gradient():
    helix = PROBLEMS["helical-valley"]
    assert helix.fun([0, 0, 1]) == 201
    np.testing.assert_equal(helix.jac([0, 0, 1]), [math.nan, math.nan, 202])
