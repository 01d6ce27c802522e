"""SciPy must reach every published minimum, so that a mistyped formula cannot go unseen."""

import numpy as np
import pytest
from scipy.optimize import minimize

from tests.benchmarks import hock_schittkowski, more_garbow_hillstrom

CASES = {case.name: case for case in more_garbow_hillstrom.CASES + hock_schittkowski.CASES}

# A start for each minimum, where a case has several or its standard start defeats SciPy.
OTHER_STARTS = {
    "freudenstein-roth": [(6, 3), (0.5, -2)],
    "bard": [(1, 1, 1), (1, -1e8, -1e8)],
    "meyer": [(0.0056, 6180, 345)],
    "kowalik-osborne": [(0.25, 0.39, 0.415, 0.39), (1e6, -14, -5e7, -3e7)],
    "biggs-exp6": [(1, 9, 1, 4, 3, 2), (1.711, 17.68, 1.163, 5.187, 1.711, 1.163)],
    "trigonometric": [(0.01,) * 10, (0.1,) * 10],
    "brown-almost-linear": [(0.5,) * 10, (0,) * 9 + (11,)],
    "hs2": [(2, 2), (-2, 2)],
    "hs15": [(0.4, 3), (-0.8, -1.3)],
    "hs44": [(0, 2, 0, 3), (2, 0, 3, 0)],
    "hs61": [(5, -2, 3)],
}

# A mistyped residual may still have a zero, so these cases are held to their start values too.
START_VALUES = {
    "freudenstein-roth": 400.5,
    "powell-badly-scaled": 1.135262,
    "brown-badly-scaled": 999998000003,
    "beale-unconstrained": 14.203125,
    "gulf": 12.11071,
    "biggs-exp6": 0.7790701,
    "variably-dimensioned": 2198551,
    "trigonometric": 7.075759e-3,
    "brown-almost-linear": 273.2480,
    "hs1": 909,
    "hs3": 1.00081,
    "hs6": 4.84,
    "hs28": 13,
    "hs48": 84,
    "hs26": 21.16,
    "hs46": 3.337626,
}


def solve(case, start):
    if case.constraints or case.bounds:
        limits = {"constraints": case.constraints, "bounds": case.bounds}
        options = {"ftol": 1e-12, "maxiter": 300}
        return minimize(case.fun, start, method="SLSQP", jac="3-point", options=options, **limits)
    scale = np.where(start, start, 1.0)  # the variables of a case may differ by many powers of ten
    options = {"gtol": 1e-9, "finite_diff_rel_step": 1e-7}
    result = minimize(lambda u: case.fun(scale * u), start / scale, jac="3-point", options=options)
    result.x *= scale
    return result


def violation(case, x):
    values = [(c["type"], c["fun"](x)) for c in case.constraints]
    return max((max(abs(v) if kind == "eq" else -v) for kind, v in values), default=0)


def test_there_are_twenty_and_fifty_small_cases():
    assert (len(more_garbow_hillstrom.CASES), len(hock_schittkowski.CASES)) == (20, 50)
    assert len(CASES) == 70
    assert max(len(case.x0) for case in CASES.values()) <= 10


@pytest.mark.parametrize("name", CASES)
def test_scipy_reaches_each_published_minimum(name):
    case = CASES[name]
    for minimum, start in zip(case.minima, OTHER_STARTS.get(name, [case.x0]), strict=True):
        result = solve(case, start)
        assert result.fun == pytest.approx(minimum, rel=1e-5, abs=0 if minimum else 1e-10)
        assert violation(case, result.x) < 1e-6


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.minima[0] == 0])
def test_a_case_whose_minimum_is_zero_has_the_published_start_value(name):
    case = CASES[name]
    assert case.fun(case.x0) == pytest.approx(START_VALUES[name], rel=1e-6)
