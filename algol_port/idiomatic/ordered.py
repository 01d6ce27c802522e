"""Sums taken from left to right, as Algol takes them.

`np.sum`, `np.dot` and `@` add in another order, which changes the last bit and then the path.
"""

import math

import numpy as np

from algol_port.core.arrays import Matrix, Vector


def total(terms: Vector) -> float:
    # A sum that starts from zero is never −0.0.
    return 0.0 + float(np.add.accumulate(terms)[-1]) if terms.size else 0.0


def dot(a: Vector, b: Vector) -> float:
    return total(a * b)


def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


def add_rows(rows: Matrix) -> Vector:
    if rows.shape[1] == 1:  # NumPy would add a single column in pairs
        return np.array([total(rows[:, 0])])
    return np.add.reduce(rows, axis=0, initial=0.0)  # type: ignore[no-any-return]


def combine(weights: Vector, rows: Matrix) -> Vector:
    """weights @ rows, which for a symmetric matrix is also rows @ weights."""
    return add_rows(weights[:, None] * rows)
