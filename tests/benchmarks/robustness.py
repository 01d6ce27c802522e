"""How many problems each corrected method solves at its defaults, beside SciPy's at theirs.

Run `python -m tests.benchmarks.robustness`. No method is given derivatives.
"""

import statistics
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import scipy.optimize

import algol_port
from algol_port.core.methods import METHODS
from tests.benchmarks import hock_schittkowski, more_garbow_hillstrom, unseen, wider
from tests.benchmarks.judge import is_another_minimum, is_solved

SCIPY = {False: ("Nelder-Mead", "Powell", "BFGS"), True: ("SLSQP",)}
SETS = {
    "standard": [*more_garbow_hillstrom.CASES, *hock_schittkowski.CASES],
    "wider": wider.CASES,
    "unseen": unseen.CASES,
}


def cases_for(method, name="standard"):
    constrained = METHODS[method].constrained if method in METHODS else method in SCIPY[True]
    return [case for case in SETS[name] if bool(case.constraints or case.bounds) == constrained]


def in_random_units(case):
    """The case with each variable, f and each constraint times 1e-8 to 1e8, and x's factors."""
    generator = np.random.default_rng(list(case.name.encode()))

    def scaled(fun):
        factor = 10 ** generator.uniform(-8, 8, np.shape(fun(case.x0)))
        return lambda y: factor * fun(y / units)

    units = 10 ** generator.uniform(-8, 8, len(case.x0))
    bounds = case.bounds and [
        [limit and limit * unit for limit in pair]
        for pair, unit in zip(case.bounds, units, strict=True)
    ]
    constraints = [each | {"fun": scaled(each["fun"])} for each in case.constraints]
    return replace(
        case, fun=scaled(case.fun), x0=units * case.x0, constraints=constraints, bounds=bounds
    ), units


def solve(method, case, rescaled=False):
    """How the run did (solved, missed, elsewhere or false), and the true number of calls of f."""
    given, units = in_random_units(case) if rescaled else (case, 1.0)
    calls = []

    def fun(x):
        calls.append(None)
        return given.fun(x)

    minimize = algol_port.minimize if method in METHODS else scipy.optimize.minimize
    with warnings.catch_warnings(action="ignore"):
        result = minimize(
            fun, given.x0, method=method, constraints=given.constraints, bounds=given.bounds
        )
        x = result.x / units
        if np.isfinite(x).all() and is_solved(case, x):
            return "solved", len(calls)
        if not result.success:
            return "missed", len(calls)
        return "elsewhere" if is_another_minimum(case, x) else "false", len(calls)


def row(method):
    """A row of the table, and a line that names the runs that it does not count as solved."""
    runs = {name: {c.name: solve(method, c) for c in cases_for(method, name)} for name in SETS}
    runs["rescaled"] = {
        c.name: solve(method, c, True) for name in SETS for c in cases_for(method, name)
    }
    kinds = {name: [kind for kind, _ in each.values()] for name, each in runs.items()}
    cells = [f"`{method}`" if method in METHODS else f"SciPy {method}"]
    cells += [str(each.count("solved")) for each in kinds.values()]
    cells.append(str(sum(each.count("false") for each in kinds.values())))
    cells.append(
        f"{statistics.median(n for kind, n in runs['standard'].values() if kind == 'solved'):.0f}"
    )
    others = [
        f"{case} ({name}, {kind})"
        for name, each in runs.items()
        for case, (kind, _) in each.items()
        if kind != "solved"
    ]
    return f"| {' | '.join(cells)} |", f"{method}: {', '.join(others)}"


if __name__ == "__main__":
    for constrained, rivals in SCIPY.items():
        ours = [name for name, method in METHODS.items() if method.constrained == constrained]
        sizes = {name: len(cases_for(ours[0], name)) for name in SETS}
        sizes["rescaled"] = sum(sizes.values())
        heads = " | ".join(f"{name}, of {size}" for name, size in sizes.items())
        print(
            f"\n| method | {heads} | false successes | median evaluations |",
            "|" + " --- |" * 7,
            sep="\n",
        )
        with ProcessPoolExecutor() as pool:
            rows, notes = zip(*pool.map(row, [*ours, *rivals]), strict=True)
        print(*rows, "", *notes[: len(ours)], sep="\n")
