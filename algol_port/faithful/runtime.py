"""The little of Algol 60 that Python lacks: bounded arrays, call by name, labels and printing."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType
from typing import Generic, Self, TypeVar

from algol_port.arithmetic.functions import sqrt

__all__ = ["OUTPUT", "PRINT", "WRITETEXT", "Array", "Name", "at", "sqrt", "step_until"]

T = TypeVar("T")
Subscript = int | tuple[int, int]


class Array(dict[Subscript, float]):
    """`'ARRAY' P[0:N,1:N]` is `Array((0, N), (1, N))`. Its elements start without a value."""

    def __init__(self, *bounds: tuple[int, int]) -> None:
        self.bounds = bounds

    @classmethod
    def of(cls, values: Iterable[float]) -> Self:
        """The array [1:n] that holds these n values."""
        elements = list(enumerate(values, 1))
        array = cls((1, len(elements)))
        array.update(elements)
        return array

    def tolist(self) -> list[float]:
        """The elements of an array with one subscript, in order."""
        ((low, high),) = self.bounds
        return [self[i] for i in step_until(low, high)]

    def copy(self) -> Self:
        array = type(self)(*self.bounds)
        array.update(self)
        return array

    def __setitem__(self, subscript: Subscript, value: float) -> None:
        if subscript not in self:
            self._check(subscript)
        dict.__setitem__(self, subscript, value)

    def __missing__(self, subscript: Subscript) -> float:
        self._check(subscript)
        raise IndexError(f"element {subscript} is read before it has a value")

    def _check(self, subscript: Subscript) -> None:
        indices = subscript if isinstance(subscript, tuple) else (subscript,)
        if len(indices) != len(self.bounds) or not all(
            low <= i <= high for i, (low, high) in zip(indices, self.bounds, strict=True)
        ):
            raise IndexError(f"subscript {subscript} is outside the bounds {self.bounds}")


class Name(Generic[T]):
    """A variable passed by name, so that a procedure can assign to its `value`."""

    __slots__ = ("value",)

    def __init__(self, value: T | None = None) -> None:
        if value is not None:
            self.value: T = value

    def __repr__(self) -> str:
        return f"Name({self.value!r})" if hasattr(self, "value") else "Name()"


def step_until(first: int, last: int) -> range:
    """`first 'STEP' 1 'UNTIL' last`."""
    return range(first, last + 1)


@dataclass(frozen=True)
class Console:
    """What lies outside a running program: the printer, and whoever watches the labels go by."""

    write: Callable[[float | str], None] = print
    arrive: Callable[[str, FrameType], None] = lambda label, frame: None


_console = ContextVar("console", default=Console())  # noqa: B039 (it is frozen)


@contextmanager
def attached(console: Console) -> Iterator[None]:
    token = _console.set(console)
    try:
        yield
    finally:
        _console.reset(token)


def at(label: str) -> str:
    """Control arrives at `label`."""
    _console.get().arrive(label, sys._getframe(1))
    return label


def PRINT(value: float, before: int, after: int) -> None:
    """ICL's layout for the digits before and after the point is not known: the number is kept."""
    _console.get().write(float(value))


def OUTPUT(value: float) -> None:
    _console.get().write(float(value))


def WRITETEXT(text: str) -> None:
    _console.get().write(text.replace("%", " "))
