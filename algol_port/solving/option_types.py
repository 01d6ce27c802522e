"""Readers for the kinds of value that an option can take. Each refuses a bad one by name."""

from collections.abc import Callable
from typing import Any

import numpy as np

from algol_port.core.arrays import Matrix, Vector, doubles
from algol_port.core.names import choose

Reader = Callable[[Any, str], Any]


def numbers(wanted: str, allowed: Callable[[Vector], Any], size: int | None = None) -> Reader:
    """One finite number or, given a `size`, that many, for which one may stand."""

    def read(value: Any, name: str) -> float | Vector:
        array = doubles(value, name)
        if array.shape not in [(), (1,), (size,)]:
            many = f" or {size}" if size is not None else ""
            raise ValueError(f"{name} must be one number{many}, but has shape {array.shape}")
        if isinstance(value, bool) or not (np.isfinite(array) & allowed(array)).all():
            raise ValueError(f"{name} must be {wanted}, not {array.tolist()}")
        return array.item() if size is None else np.full(size, array)

    return read


def above(low: float, size: int | None = None) -> Reader:
    return numbers(f"finite and above {low}", lambda value: value > low, size)


def finite(size: int | None = None) -> Reader:
    return numbers("finite", np.isfinite, size)


def whole(low: int, high: float = np.inf) -> Reader:
    wanted = f"a whole number from {low}" + (f" to {high}" if high < np.inf else " up")
    number = numbers(wanted, lambda v: (np.floor(v) == v) & (low <= v) & (v <= high))
    return lambda value, name: int(number(value, name))


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def one_of(*choices: str) -> Reader:
    return lambda value, name: choose(value, choices, f"value of {name}")


def some_of(*choices: str) -> Reader:
    """Names, in a collection or between commas. "all" and "none" stand for themselves."""

    def read(value: Any, name: str) -> tuple[str, ...]:
        if isinstance(value, str):
            whole_sets = {"all": choices, "none": (), "": ()}
            value = whole_sets.get(value.lower(), [part.strip() for part in value.split(",")])
        if not isinstance(value, list | tuple | set | frozenset):
            raise ValueError(f"{name} must be a list of names, not {value!r}")
        chosen = {choose(each, choices, f"name in {name}") for each in value}
        return tuple(choice for choice in choices if choice in chosen)

    return read


def symmetric(n: int) -> Reader:
    """An n by n matrix, whole or as its upper triangle packed by rows."""

    def read(value: Any, name: str) -> Matrix:
        matrix = doubles(value, name)
        if matrix.shape == (n * (n + 1) // 2,):
            packed, matrix = matrix, np.empty((n, n))
            matrix[np.triu_indices(n)] = matrix.T[np.triu_indices(n)] = packed
        if matrix.shape != (n, n) or not np.isfinite(matrix).all() or (matrix != matrix.T).any():
            raise ValueError(
                f"{name} must be a finite symmetric {n} by {n} matrix, or its packed upper triangle"
            )
        return matrix

    return read
