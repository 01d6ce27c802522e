"""Corrections to SIMPLEX."""

import math

from algol_port.core.arrays import Vector
from algol_port.idiomatic.simplex import Simplex


def spread(values: Vector) -> float:
    """The standard deviation, less what rounding alone gives when the values are large."""
    numbers: list[float] = values.tolist()
    mean = sum(numbers) / len(numbers)
    deviation = math.dist(numbers, [mean] * len(numbers)) / math.sqrt(len(numbers) - 1)
    return max(deviation - 1e-14 * abs(mean), 0.0)


def is_small(simplex: Simplex, tolerance: float) -> bool:
    """Near a minimum, f changes by the square of the change in x."""
    width, first = math.sqrt(tolerance), simplex.points[0].tolist()
    return all(
        abs(a - b) <= width * max(1, abs(b))
        for point in simplex.points[1:]
        for a, b in zip(point.tolist(), first, strict=True)
    )


def count_every_evaluation(simplex: Simplex) -> int:
    return simplex.trials + (simplex.n + 1) * simplex.rebuilds


def best_vertex(simplex: Simplex) -> tuple[Vector, float]:
    best = simplex.values.argmin()
    return simplex.points[best], simplex.values[best]
