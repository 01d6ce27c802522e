"""Time per evaluation on a cheap objective, beside SciPy's nearest method.

Run `python -m tests.benchmarks.speed`. Each figure is the least CPU time of several runs, taken
in turn, so that other work on the machine counts for little.
"""

import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads: idle threads would count as CPU time

import numpy as np
import scipy.optimize

import algol_port

PAIRS = [
    ("simplex", "Nelder-Mead", 10, 25),
    ("pow64", "Powell", 10, 25),
    ("flepomin", "BFGS", 10, 50),
    ("flepomin", "BFGS", 500, 3),
]


def time_per_evaluation(minimize, method, n):
    """A sum of squares with weights from 1 to 100, which takes about a microsecond."""
    weights, calls = np.linspace(1, 100, n), [0]

    def fun(x):
        calls[0] += 1
        return (weights * x).dot(x)

    jac = (lambda x: 2 * weights * x) if method in ("flepomin", "BFGS") else None
    start = time.process_time()
    minimize(fun, np.linspace(1, 2, n), method=method, jac=jac)
    return (time.process_time() - start) / calls[0]


if __name__ == "__main__":
    print("| method | n | µs an evaluation | SciPy's method | its µs | ratio |")
    print("| --- | --- | --- | --- | --- | --- |")
    for method, rival, n, repeats in PAIRS:
        sides = (algol_port.minimize, method), (scipy.optimize.minimize, rival)
        times = [[time_per_evaluation(*side, n) for side in sides] for _ in range(repeats)]
        ours, theirs = np.min(times, axis=0) * 1e6
        print(f"| `{method}` | {n} | {ours:.1f} | {rival} | {theirs:.1f} | {ours / theirs:.2f} |")
