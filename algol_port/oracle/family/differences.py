"""Gradients from the finite differences that a program has logged among its other rows."""

import numpy as np

from algol_port.oracle.family.points import NOISE, Point, Points

LONGEST_STEP = 0.01  # as a share of x, or of 1


def with_differences(points: Points, point: Point) -> tuple[Point, int]:
    """A row, with any gradient that the rows after it give, and how many rows that takes up.

    They come an axis at a time: one row for a forward difference, and two for a central one. The
    program steered by them, so they take the place of any exact gradient in the trace.
    """
    for sides in (2, 1):
        wanted = sides * points.n
        near: list[Point] = []
        for other in range(point.number, min(point.number + wanted, points.count)):
            if not _is_small_step(point, points[other], len(near) // sides):
                break
            near.append(points[other])
        if len(near) == wanted:
            pairs = zip(near[::sides], near[1::2] if sides == 2 else [point] * wanted, strict=True)
            g, dg = np.transpose([_slope(*pair, i) for i, pair in enumerate(pairs)])
            return point._replace(g=g, dg=dg), 1 + wanted
        if point.number + len(near) == points.count:
            return point, 1 + len(near)  # the trace ends among them
    return point, 1


def _is_small_step(point: Point, other: Point, axis: int) -> bool:
    step, size = other.x - point.x, max(1, np.abs(point.x).max())
    return np.flatnonzero(step).tolist() == [axis] and abs(step[axis]) <= LONGEST_STEP * size


def _slope(a: Point, b: Point, axis: int) -> tuple[float, float]:
    """With its error. A program may divide by the step it meant, or by the one that x allowed."""
    run = a.x[axis] - b.x[axis]
    slope = (a.f - b.f) / run
    blur = a.dx[axis] + b.dx[axis] + NOISE / 16 * abs(a.x[axis])
    return slope, (a.df + b.df + abs(slope) * blur) / abs(run)
