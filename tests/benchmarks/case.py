"""What a benchmark problem is."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Case:
    """A problem in SciPy's terms, without derivatives.

    Outside its domain, or on overflow, each function returns NaN or inf without a warning.
    """

    name: str
    fun: Callable
    x0: tuple[float, ...]
    minima: tuple[float, ...]  # the published optimal value, then any other published local minima
    constraints: tuple[dict, ...] = ()
    bounds: list[tuple[float | None, float | None]] | None = None


def of_vector(formula):
    """Turn formula(x1, x2, ...) into a function of x that neither raises nor warns."""

    def function(x):
        with np.errstate(all="ignore"):
            return np.asarray(formula(*np.asarray(x, dtype=float)), dtype=float)[()]

    return function


def floats(numbers):
    return tuple(float(number) for number in numbers)
