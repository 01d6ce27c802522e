"""With no correction chosen, the corrected version is the run of 1971."""

import pytest

from algol_port import minimize
from algol_port.comparison.agreement import first_difference
from algol_port.core.methods import METHODS, PROCEDURES
from algol_port.idiomatic.corrections import corrections_for
from algol_port.problems import get_problem


def run(method, version, **options):
    problem = get_problem("rosen-suzuki" if METHODS[method].constrained else "wood")
    given = {"jac": problem.jac, "constraints": problem.constraints, "trace": True}
    return minimize(problem.fun, problem.x0, method, version, options=options, **given)


@pytest.mark.parametrize("method", PROCEDURES)
def test_none_is_1971_and_the_default_is_all(method):
    none, default = run(method, "corrected", corrections=[]), run(method, "corrected")
    assert first_difference(none, run(method, "faithful")) is None
    assert first_difference(default, run(method, "corrected", corrections="all")) is None
    assert first_difference(default, none) is not None


@pytest.mark.parametrize("method", METHODS)
def test_each_correction_runs_alone_and_each_can_be_left_out(method):
    every = corrections_for(method)
    for name in every:
        for chosen in ([name], set(every) - {name}):
            result = run(method, "corrected", corrections=chosen, maxfev=150)
            assert result.status in (0, 2), (chosen, result.message)
