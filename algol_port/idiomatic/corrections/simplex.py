"""Corrections to SIMPLEX."""

import math

import numpy as np

from algol_port.arrays import Vector
from algol_port.idiomatic.ordered import dot, total
from algol_port.idiomatic.simplex import Simplex


def spread(values: Vector) -> float:
    """The standard deviation, taken so that equal values give exactly zero, however large."""
    offsets = values - values[0]
    deviations = offsets - total(offsets) / len(values)
    return math.sqrt(dot(deviations, deviations) / (len(values) - 1))


def is_small(simplex: Simplex, tolerance: float) -> bool:
    """Near a minimum, f changes by the square of the change in x."""
    width = np.ptp(simplex.points, axis=0)
    return bool((width <= math.sqrt(tolerance) * np.maximum(1, np.abs(simplex.points[0]))).all())


def count_every_evaluation(simplex: Simplex) -> int:
    return simplex.trials + (simplex.n + 1) * simplex.rebuilds


def best_vertex(simplex: Simplex) -> tuple[Vector, float]:
    best = simplex.values.argmin()
    return simplex.points[best], simplex.values[best]
