"""Derivatives by differences, for a function that comes without any."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from algol_port.core.arrays import Box, Matrix, Vector

# Near the cube root of the rounding unit, which balances truncation against rounding.
RELATIVE_STEP = 1e-6


class Stencil(NamedTuple):
    """Each step is a share of the variable's size or, if larger, of its distance from an origin."""

    shares: Vector | float = RELATIVE_STEP
    sizes: Vector | float = 1.0
    origin: Vector | float = 0.0
    is_central: bool = True  # or else forward, which is half the work and less exact


def central(
    function: Callable[[Vector], float | Vector],
    x: Vector,
    at_x: float | Vector,
    stencil: Stencil | None = None,
    box: Box | None = None,
) -> Matrix:
    """The gradient, or the Jacobian. It is one-sided at a bound, or beside a value not finite."""

    def neighbour(i: int, end: float) -> tuple[float, float | Vector]:
        moved = x.copy()
        moved[i] = end
        value = at_x if box and end == x[i] else function(moved)
        return (end, value) if np.isfinite(value).all() else (x[i], at_x)

    shares, sizes, origin, is_central = stencil or Stencil()
    steps = shares * np.maximum(sizes, np.abs(x - origin))
    ends = np.array([x + steps, x - steps])
    columns = []
    for i, (high, low) in enumerate((ends.clip(*box) if box else ends).T):
        right, above = neighbour(i, high)
        is_enough = not is_central and right - x[i] > steps[i] / 2
        left, below = (x[i], at_x) if is_enough else neighbour(i, low)
        columns.append(np.subtract(above, below) / (right - left if high != low else 1.0))
    return np.array(columns).T
