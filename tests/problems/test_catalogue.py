"""Names, starts and optima, against the thesis's figures and against SciPy."""

import numpy as np
import pytest
from scipy.optimize import minimize, nnls

from algol_port.problems import PROBLEMS, VARIANTS, get_problem

EVERY = PROBLEMS | VARIANTS

# The heads of the columns in sections 2.2 and 3.2, in the thesis's order.
PRINTED_STARTS = {
    "rosenbrock": 24.2,
    "powell-quartic": 215,
    "helical-valley": 2500,
    "wood": 19192,
    "box": 2.087,
    "watson": 30,
    "fiacco-mccormick": 3.3235,
    "rosen-suzuki": 0,
    "beale": 7.29,
    "powell-equality": -6,
    "wong1": 714,
    "wong2": 753,
    "wong3": 901,
}

PRINTED_BOX_STARTS = [275.881, 306.401, 1.885, 213.673, 1031.154, 9.706, 209.280, 1021.655]

# A value that her tables reach, and the unit of its last digit.
PRINTED_MINIMA = {
    "watson": (2.288e-3, 1e-6),
    "fiacco-mccormick": (2.66666, 1e-5),
    "rosen-suzuki": (-44.0000, 1e-4),
    "beale": (0.111111, 1e-6),
    "powell-equality": (-2.91970, 1e-5),
    "wong1": (680.630, 1e-3),
    "wong2": (24.307, 1e-3),
    "wong3": (130.489, 1e-3),
}


def test_the_names_and_their_order():
    assert list(PROBLEMS) == list(PRINTED_STARTS)
    assert list(VARIANTS) == [*(f"box-{i}" for i in range(2, 10)), "beale-stated", "wong3-scanned"]


def test_get_problem_takes_either_table_in_any_case():
    assert get_problem("Wood") is PROBLEMS["wood"]
    assert get_problem("BOX-7") is VARIANTS["box-7"]


def test_get_problem_names_a_bad_name_and_the_nearest_good_one():
    with pytest.raises(ValueError, match=r"rosenbrok.*rosenbrock"):
        get_problem("rosenbrok")


@pytest.mark.parametrize(("name", "printed"), PRINTED_STARTS.items())
def test_start_value_is_the_printed_one(name, printed):
    problem = PROBLEMS[name]
    assert problem.fun(problem.x0) == pytest.approx(printed, abs=1e-4)


@pytest.mark.parametrize(("number", "printed"), list(enumerate(PRINTED_BOX_STARTS, start=2)))
def test_box_start_value_rounds_to_the_printed_one(number, printed):
    problem = VARIANTS[f"box-{number}"]
    assert round(problem.fun(problem.x0), 3) == printed


@pytest.mark.parametrize("name", PRINTED_MINIMA)
def test_minimum_is_the_printed_one(name):
    printed, unit = PRINTED_MINIMA[name]
    assert PROBLEMS[name].f_min == pytest.approx(printed, abs=unit)


@pytest.mark.parametrize("name", EVERY)
def test_start_is_strictly_inside_the_inequalities_as_sumt_needs(name):
    problem = EVERY[name]
    margins = [g for c in problem.constraints if c["type"] == "ineq" for g in c["fun"](problem.x0)]
    assert all(margin > 0 for margin in margins)


@pytest.mark.parametrize("name", EVERY)
def test_optimum_meets_the_kuhn_tucker_conditions(name):
    problem = EVERY[name]
    x = problem.x_min
    normals = [np.zeros(len(x))]
    for constraint in problem.constraints:
        for sign in (1, -1) if constraint["type"] == "eq" else (1,):
            values = sign * np.array(constraint["fun"](x))
            assert values.min() > -2e-8
            normals.extend(sign * np.array(constraint["jac"](x))[values < 2e-8])
    _, residual = nnls(np.transpose(normals), problem.jac(x))
    assert residual < 2e-8
    assert problem.fun(x) == pytest.approx(problem.f_min, rel=1e-10)


@pytest.mark.parametrize("name", [*PROBLEMS, "beale-stated", "wong3-scanned"])
def test_scipy_finds_the_same_optimum(name):
    problem = EVERY[name]
    settings = (
        {"method": "SLSQP", "constraints": problem.constraints, "tol": 1e-12}
        if problem.constraints
        else {"method": "BFGS", "tol": 1e-12}
    )
    result = minimize(problem.fun, problem.x0, jac=problem.jac, **settings)
    assert result.fun == pytest.approx(problem.f_min, rel=1e-7, abs=1e-12)
    assert result.x == pytest.approx(problem.x_min, abs=1e-3)
