"""A trace's rows with their rounding errors, and the geometry that allows for those errors."""

import math
from dataclasses import dataclass, replace
from heapq import nsmallest
from typing import NamedTuple

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.traces.trace import Trace

BLOCK = 256
NOISE = 64 * 2.0**-53  # what a program's own arithmetic may lose, relatively
CLEAR = 20  # a step shows something only if it is this many times its error
KEPT = 40  # points of one line search


class Point(NamedTuple):
    """dx, df and dg are one unit in the last printed place, or zero for a whole double."""

    number: int  # the evaluation, from 1
    x: Vector
    dx: Vector
    f: float
    df: float
    g: Vector
    dg: Vector

    def below(self, other: "Point") -> bool | None:
        """None at a tie, which programs break either way, and where the digits cannot tell."""
        return self.f < other.f if abs(self.f - other.f) > self.df + other.df else None

    @property
    def has_gradient(self) -> bool:
        return bool(self.g.size and np.isfinite(self.g).all())


class Points:
    """Only the latest blocks are kept, so that memory does not grow with the trace."""

    def __init__(self, trace: Trace, count: int) -> None:
        self.trace, self.n, self.count = trace, trace.layout.n, count
        self._blocks: dict[int, list[Point]] = {}

    def __getitem__(self, index: int) -> Point:
        block, place = divmod(index, BLOCK)
        if block not in self._blocks:
            self._blocks = {k: rows for k, rows in self._blocks.items() if abs(k - block) < 3}
            self._blocks[block] = self._read(block * BLOCK)
        return self._blocks[block][place]

    def opening(self) -> int:
        """The rows to pass over, if a program probes every axis and then returns to its start."""
        start, probed = self[0], set[int]()
        for i in range(1, self.count):
            moved = self.axes_moved(start.x, self[i], start.dx)
            if len(moved) > 1:
                break
            if not moved and len(probed) == self.n > 1:
                return i
            probed.update(moved)
        return 0

    def probe_their_best(self, start: int) -> bool:
        """Whether f has settled, and the next rows step along every axis from the lowest point."""
        best, *near = nsmallest(self.n + 1, (self[i] for i in range(start)), lambda each: each.f)
        coming = (self[i] for i in range(start, min(start + 12 * self.n, self.count)))
        steps = [self.axes_moved(best.x, point, best.dx) for point in coming]
        settled = near[-1].f - best.f <= 1e-4 * (self[0].f - best.f)
        return settled and self.n > 1 and all([axis] in steps for axis in range(self.n))

    def axes_moved(self, origin: Vector, point: Point, blur: Vector) -> list[int]:
        error = point.dx + blur + NOISE * np.abs(origin)
        return [*map(int, np.flatnonzero(~(np.abs(point.x - origin) <= error)))]

    def _read(self, start: int) -> list[Point]:
        rows, n, g = self.trace.rows(start, BLOCK), self.n, self.trace.layout.g
        units = self.trace.precision.units(rows)
        unknown = np.isnan(rows[:, n])  # programs rank such a value anywhere
        f, df = (np.where(unknown, np.inf, each[:, n]).tolist() for each in (rows, units))
        numbers = range(start + 1, start + 1 + len(rows))
        return [*map(Point, numbers, rows[:, :n], units[:, :n], f, df, rows[:, g], units[:, g])]


def multiples(step: Vector, direction: Vector, error: Vector) -> tuple[float, float]:
    """The least and greatest t for which step is t * direction, within the error."""
    margin = np.copysign(error + 1e-300, direction)
    low, high = ((step - margin) / direction).max(), ((step + margin) / direction).min()
    return (low, high) if low < math.inf and high > -math.inf else (math.inf, -math.inf)


def is_clear(step: Vector, error: Vector) -> bool:
    return bool((np.abs(step) > CLEAR * error).any())


def length(vector: Vector) -> float:
    return np.hypot.reduce(vector, initial=0.0)  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Search:
    """The points that a program has tried along one line."""

    start: Point
    direction: Vector
    error: Vector  # of the direction
    points: tuple[Point, ...] = ()
    reach: Vector | float = 0.0  # a program that steps back from afar keeps the rounding made there
    clear: bool = False  # some point is far enough out to show the direction

    def blur(self, point: Point) -> Vector:
        """The error in the step from the start to this point."""
        size = np.abs(self.start.x) + np.abs(point.x) + self.reach
        return np.asarray(self.start.dx + point.dx + NOISE * size)

    def passes_through(self, point: Point) -> bool:
        step = point.x - self.start.x
        error = self.blur(point) + self.error * (length(step) / length(self.direction))
        low, high = multiples(step, self.direction, error)
        return low <= high

    def including(self, point: Point) -> "Search":
        """A long step may give the direction more exactly than it was known."""
        step, blur = point.x - self.start.x, self.blur(point)
        points = (*self.points, point)
        if len(points) > KEPT:
            highest = max(points[:-1], key=lambda each: each.f)
            points = tuple(each for each in points if each is not highest)
        reach, clear = np.maximum(self.reach, np.abs(point.x)), self.clear or is_clear(step, blur)
        search = replace(self, points=points, reach=reach, clear=clear)
        if length(blur) / length(step) < length(self.error) / length(self.direction):
            return replace(
                search, direction=np.copysign(1, step @ self.direction) * step, error=blur
            )
        return search
