"""How many problems each corrected method solves at its defaults, beside SciPy's at theirs.

Run `python -m tests.benchmarks.robustness`. No method is given derivatives.
"""

import statistics
import warnings

import numpy as np
import scipy.optimize

import algol_port
from algol_port.core.methods import METHODS
from tests.benchmarks import hock_schittkowski, more_garbow_hillstrom

ACCURACY = 1e-4
SCIPY = {False: ("Nelder-Mead", "Powell", "BFGS"), True: ("SLSQP",)}
CASES = {False: more_garbow_hillstrom.CASES, True: hock_schittkowski.CASES}


def slacks(case, x):
    """The values of the inequalities and bounds, then those of the equalities."""
    values = {"ineq": [], "eq": []}
    for constraint in case.constraints:
        values[constraint["type"]].extend(np.ravel(constraint["fun"](x)))
    for value, (low, high) in zip(x, case.bounds or (), strict=False):
        values["ineq"] += [] if low is None else [value - low]
        values["ineq"] += [] if high is None else [high - value]
    return np.array(values["ineq"]), np.array(values["eq"])


def cases_for(method):
    cases = CASES[METHODS[method].constrained]
    if method == "sumt":  # its class is the problems that start strictly inside
        return [case for case in cases if (slacks(case, case.x0)[0] > 0).all()]
    return cases


def is_solved(case, result):
    """Judged from x alone: feasible, and at a published minimum."""
    inequalities, equalities = slacks(case, result.x)
    error = min(abs(case.fun(result.x) - f) / max(1, abs(f)) for f in case.minima)
    return bool(max([error, *-inequalities, *abs(equalities)]) <= ACCURACY)


def solve(method, case):
    """The result, and the true number of calls of f."""
    calls = []

    def fun(x):
        calls.append(None)
        return case.fun(x)

    minimize = algol_port.minimize if method in METHODS else scipy.optimize.minimize
    result = minimize(fun, case.x0, method=method, constraints=case.constraints, bounds=case.bounds)
    return result, len(calls)


def row(method, cases):
    runs = {case.name: (case, *solve(method, case)) for case in cases}
    missed = [name for name, (case, result, _) in runs.items() if not is_solved(case, result)]
    claimed = sum(bool(runs[name][1].success) for name in missed)
    median = statistics.median(calls for name, (*_, calls) in runs.items() if name not in missed)
    name = f"`{method}`" if method in METHODS else f"SciPy {method}"
    solved = f"{len(runs) - len(missed)} of {len(runs)}"
    return f"| {name} | {solved} | {median:.0f} | {claimed} | {', '.join(missed)} |"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for constrained, cases in CASES.items():
        print("\n| method | solved | median evaluations | misses that claim success | missed |")
        print("| --- | --- | --- | --- | --- |")
        for method in METHODS:
            if METHODS[method].constrained == constrained:
                print(row(method, cases_for(method)))
        for method in SCIPY[constrained]:
            print(row(method, cases))
