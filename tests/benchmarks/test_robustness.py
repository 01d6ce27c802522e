"""At its defaults, each corrected method solves its class of problems, or says that it has not."""

import pytest

from algol_port import minimize
from algol_port.core.methods import METHODS
from algol_port.problems import PROBLEMS, VARIANTS
from tests.benchmarks.robustness import ACCURACY, cases_for, is_solved, solve

THESIS = [
    pytest.param(method, problem, id=f"{method}-{name}")
    for method in METHODS
    for name, problem in (PROBLEMS | VARIANTS).items()
    if bool(problem.constraints) == METHODS[method].constrained
]


@pytest.mark.parametrize(("method", "problem"), THESIS)
def test_every_problem_of_the_thesis(method, problem):
    result = minimize(**problem.arguments, method=method)
    assert result.success
    assert result.fun == pytest.approx(problem.fun(result.x))
    assert problem.fun(result.x) == pytest.approx(problem.f_min, abs=ACCURACY)
    assert result.maxcv <= 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_nineteen_in_twenty_of_the_wider_set(method):
    cases = cases_for(method)
    results = [solve(method, case)[0] for case in cases]
    solved = [r.success and is_solved(case, r) for case, r in zip(cases, results, strict=True)]
    assert len(cases) >= (25 if METHODS[method].constrained else 15)
    assert sum(solved) >= 0.95 * len(cases)
