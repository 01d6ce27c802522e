"""The two scripts behind docs/benchmarks.md still run. Nothing here judges a time."""

import scipy.optimize

import algol_port
from tests.benchmarks import robustness, speed


def test_a_row_counts_what_was_solved_and_names_what_was_missed():
    cases = [case for case in robustness.CASES[True] if case.name in ("hs6", "hs64")]
    name, solved, _, claimed, missed = robustness.row("powcon", cases).strip("| ").split(" | ")
    assert (name, solved, claimed, missed) == ("`powcon`", "1 of 2", "0", "hs64")


def test_the_timed_objectives_have_the_right_gradients_and_are_minimised():
    for objective in (speed.bowl, speed.valley):
        fun, jac = objective(3)
        assert scipy.optimize.check_grad(fun, jac, [1.0, 2.0, 3.0]) < 1e-4
        results = []

        def minimize(*args, results=results, **keywords):
            results.append(algol_port.minimize(*args, **keywords))

        speed.time_per_evaluation(minimize, "flepomin", objective, 3)
        assert results[0].success
