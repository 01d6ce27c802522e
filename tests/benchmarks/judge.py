"""Judging an answer from x alone, with no help from our methods."""

from dataclasses import replace

import numpy as np
from scipy.optimize import approx_fprime, minimize

from tests.benchmarks.test_cases import violation

ACCURACY = 1e-4


def is_solved(case, x):
    """At a known minimum's value, and within 1e-5 of the variables' size of each constraint."""
    size = np.abs([max(a, b, key=abs) or 1.0 for a, b in zip(x, case.x0, strict=True)])
    constraints = []
    for c in case.constraints:
        slopes = np.atleast_2d(approx_fprime(x / size, lambda u, c=c: c["fun"](u * size)))
        lengths = np.linalg.norm(slopes, axis=1) + 1e-300
        constraints.append(c | {"fun": lambda x, c=c, lengths=lengths: c["fun"](x) / lengths})
    for value, unit, (low, high) in zip(x, size, case.bounds or (), strict=False):
        if (low is not None and value < low - 1e-5 * unit) or (
            high is not None and value > high + 1e-5 * unit
        ):
            return False
    error = min(abs(case.fun(x) - f) / max(case.floor, abs(f)) for f in case.minima)
    return bool(
        error <= ACCURACY
        and violation(replace(case, constraints=constraints, bounds=None), x) <= 1e-5
    )


def is_another_minimum(case, x):
    """Whether SciPy comes back to x from 1% off on either side. On a plateau it would not."""
    ends = [solve_from_beside(case, x, case.fun(x), nudge)[0] for nudge in (0.01, -0.01)]
    return all(np.allclose(end, x, rtol=1e-3, atol=0) for end in ends)


def solve_from_beside(case, point, minimum, nudge=1e-4):
    """Where SciPy ends from just off the point, and its violation, with all in units of about 1."""
    unit = np.abs([x or start or 1.0 for x, start in zip(point, case.x0, strict=True)])
    start = point / unit + nudge * np.cos(range(len(unit)))

    def scaled(fun, size):
        return lambda u: fun(unit * u) / size

    constraints, independent = [], []
    for c in case.constraints:
        slopes = np.atleast_2d(approx_fprime(start, scaled(c["fun"], 1)))
        sizes = np.linalg.norm(slopes, axis=1, keepdims=True)
        values = scaled(c["fun"], sizes.ravel())
        # SLSQP stalls on an equality that follows from those before it.
        n = np.linalg.matrix_rank(slopes / sizes, 1e-6) if c["type"] == "eq" else None
        constraints.append(c | {"fun": values})
        independent.append(c | {"fun": lambda u, values=values, n=n: values(u)[:n]})
    fun = scaled(case.fun, max(case.floor, abs(minimum)))
    if constraints or case.bounds:
        bounds = case.bounds and [
            [limit and limit / size for limit in pair]
            for pair, size in zip(case.bounds, unit, strict=True)
        ]
        limits = {"constraints": independent, "bounds": bounds}
        u = minimize(fun, start, method="SLSQP", jac="3-point", tol=1e-12, **limits).x
    else:
        u = minimize(fun, start, jac="3-point", options={"finite_diff_rel_step": 1e-8}).x
    return unit * u, violation(replace(case, constraints=constraints), u)
