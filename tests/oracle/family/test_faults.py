"""A slip is faulted, and a trace that shows too little is neither passed nor faulted."""

import io
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algol_port.oracle import Recorder
from algol_port.oracle.family import examine
from algol_port.traces.reading import load
from tests.oracle import test_slips
from tests.oracle.family import planted, real
from tests.oracle.family.functions import TUNING, UNSEEN, cases
from tests.oracle.family.making import LOGS, examined, saved
from tests.oracle.family.test_sound import QUARTIC, RIPPLES
from tests.oracle.making import recorded

# Not every run reaches every slip: a shrink is rare on a smooth function.
CASES = [QUARTIC, *cases(TUNING[3:5], 3, seed=1), *cases(TUNING[:2], 1, seed=1)]


@cache
def sound(program, place):
    return planted.run(program, CASES[place], limit=150)


@pytest.mark.parametrize("name", planted.SLIPS)
def test_a_planted_slip_is_faulted_and_not_before_it_acts(name):
    program, old, new = planted.SLIPS[name]
    runs = (
        (sound(program, i), planted.run(program, c, old, new, 150)) for i, c in enumerate(CASES)
    )
    first, slipped = next((k, b) for a, b in runs if (k := planted.first_change(a, b)))
    family = examined(planted.METHOD[program], slipped)
    assert not family.holds, family.report
    assert family.first_break == family.followed + 1 >= first


@pytest.mark.parametrize(
    ("name", "place"), [("flat first simplex", 1), ("stuck at the best", 1), ("H never updated", 2)]
)
def test_fewer_digits_do_not_turn_a_slip_into_a_pass(name, place):
    program, old, new = planted.SLIPS[name]
    slipped = planted.run(program, [*cases(TUNING[8:10], 2, seed=3)][place], old, new, limit=60)
    assert not examined(planted.METHOD[program], slipped, "%.8g").holds


def test_an_early_shrink_along_the_axes_is_not_taken_for_a_stopping_test():
    program, old, new = planted.SLIPS["contraction must beat the best"]
    assert (
        examined(
            "simplex", planted.run(program, next(cases(UNSEEN, 1, 0)), old, new, 60)
        ).first_break
        == 10
    )


# These make another sound program, or change only the lengths of its steps.
HARMLESS = {
    "expansion from the wrong point",
    "expansion against the wrong value",
    "BFGS for DFP",
    "2 for 3 in the cubic",
    "doubling for quadrupling",
    "step never reduced",
    "direction not rescaled",
}


@pytest.mark.parametrize(
    "name", [name for name, slip in test_slips.SLIPS.items() if slip[0] is not test_slips.powcon]
)
def test_a_slip_in_a_port_passes_only_if_it_spares_the_method(name):
    method, recorder, _ = test_slips.run(*test_slips.SLIPS[name])
    family = examined(method, recorder)
    assert family.holds == (name in HARMLESS), family.report


@pytest.mark.parametrize(
    ("method", "log", "row", "words"),
    [
        ("flepomin", "fmfp.csv", 4, "the update of H in iteration 1 is wrong"),
        ("simplex", "pracma-adaptive.csv", 17, "should be the shrink"),
        ("simplex", "../../logs/slip.txt", 12, "should be the reflection of evaluation 7"),
    ],
)
def test_a_real_bug_is_found(method, log, row, words):
    family = saved(method, log)[0]
    assert (family.holds, family.first_break) == (False, row)
    assert words in family.summary


def test_a_wrong_update_is_shown():
    report = saved("flepomin", "fmfp.csv")[0].report
    start, _, end = np.loadtxt(LOGS / "fmfp.csv", delimiter=",", skiprows=1, max_rows=3)
    sigma, gamma = (end - start)[:2], (end - start)[3:]
    h = (
        np.eye(2)
        + np.outer(sigma, sigma) / (sigma @ gamma)
        - np.outer(gamma, gamma) / (gamma @ gamma)
    )
    assert all(f"{each:.9g}" in report for each in (*sigma, *gamma, sigma @ gamma, *h.flat))


@pytest.mark.parametrize(
    ("method", "other"), [("flepomin", "CG"), ("flepomin", "L-BFGS-B"), ("pow64", "Nelder-Mead")]
)
def test_another_method_is_faulted(method, other):
    recorder = Recorder(QUARTIC.fun, QUARTIC.jac)
    jac = None if method == "pow64" else QUARTIC.jac
    real.optimize.minimize(recorder, QUARTIC.x0, method=other, jac=jac)
    assert examined(method, recorder).first_break


def without_gradients():
    recorder = Recorder(RIPPLES.fun)
    real.optimize.minimize(recorder, RIPPLES.x0, method="BFGS", jac=RIPPLES.jac)
    return recorder


@pytest.mark.parametrize(
    ("method", "run", "printed", "words"),
    [
        ("simplex", lambda: recorded("simplex", "rosenbrock"), {"rows": 6}, "too little"),
        ("pow64", lambda: recorded("pow64", "rosenbrock"), {"rows": 9}, "too little"),
        ("flepomin", lambda: recorded("flepomin", "rosenbrock"), {"rows": 11}, "too little"),
        ("flepomin", lambda: recorded("flepomin", "wood"), {"number": "%.1e"}, "rounding"),
        ("flepomin", without_gradients, {}, "no gradient"),
        ("sumt", lambda: recorded("sumt", "beale", maxfev=9), {}, "no such test for SUMT"),
    ],
)
def test_a_trace_that_shows_too_little_is_not_judged(method, run, printed, words):
    family = examined(method, run(), **printed)
    assert (family.holds, family.first_break, family.rules) == (False, None, ())
    assert words in family.summary


def test_a_limit_on_the_rows_is_stated():
    family = examine("simplex", load(recorded("simplex", "rosenbrock"), "simplex"), at_most=50)
    assert "for 50 of 158 evaluations" in family.summary


ODD = st.sampled_from([0.0, 1.0, -1.0, 1e-310, 1e308, -1e308, np.inf, -np.inf, np.nan])


@pytest.mark.parametrize("method", ["simplex", "pow64", "flepomin"])
@settings(max_examples=12, derandomize=True, deadline=None)
@given(rows=st.integers(1, 40), changes=st.lists(st.tuples(st.integers(0, 199), ODD), max_size=9))
def test_no_numbers_make_it_raise(method, rows, changes):
    log = {"simplex": "as47", "pow64": "../../logs/va04a-himmelblau", "flepomin": "pracma-dfp"}
    header, *lines = (LOGS / f"{log[method]}.csv").read_text().splitlines()
    cells = np.loadtxt(lines[:rows], delimiter=",", ndmin=2)
    for place, value in changes:
        cells.flat[place % cells.size] = value
    np.savetxt(file := io.BytesIO(), cells, delimiter=",", header=header)
    file.seek(0)
    family = examine(method, load(file, method))
    assert family.followed <= rows
    assert not (family.holds and family.first_break)
