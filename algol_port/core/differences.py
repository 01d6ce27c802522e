"""Derivatives by central differences, for a function that comes without any."""

from collections.abc import Callable

import numpy as np

from algol_port.core.arrays import Matrix, Vector

# Near the cube root of the rounding unit, which balances truncation against rounding.
RELATIVE_STEP = 1e-6


def central(
    function: Callable[[Vector], float | Vector], x: Vector, at_x: float | Vector
) -> Matrix:
    """The gradient, or the Jacobian. Beside a point that is not finite it is one-sided."""

    def neighbour(i: int, step: float) -> tuple[float, float | Vector]:
        moved = x.copy()
        moved[i] += step
        value = function(moved)
        return (moved[i], value) if np.isfinite(value).all() else (x[i], at_x)

    columns = []
    for i, step in enumerate(RELATIVE_STEP * np.maximum(1.0, np.abs(x))):
        (right, above), (left, below) = neighbour(i, step), neighbour(i, -step)
        columns.append(np.subtract(above, below) / (right - left))
    return np.array(columns).T
