"""Davidon's line search with derivatives: step out until f turns up, then fit a cubic."""

import math
from typing import NamedTuple

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.idiomatic.objective import Halt, Objective, Point
from algol_port.idiomatic.ordered import dot


class End(NamedTuple):
    """The value and the slope at one end of an interval on the line."""

    f: float
    slope: float


def distance_back(near: End, far: End, length: float) -> float:
    """How far short of the far end the cubic through both ends is lowest."""
    z = 3 * (near.f - far.f) / length + near.slope + far.slope
    w = math.sqrt(max(z * z - near.slope * far.slope, 0.0))
    # Two forms of one ratio, each used where it does not cancel.
    if near.slope + z >= 0:
        return length * (1 - (near.slope + z + w) / (near.slope + far.slope + 2 * z))
    return length * (1 - near.slope / (near.slope + z - w))


class CubicSearch:
    """Searches one line after another, and remembers a good length for the first step."""

    def __init__(self, objective: Objective, retreat: float) -> None:
        self.objective = objective
        self.retreat = retreat  # divides a step that crosses a barrier
        self.step = 1.0

    def along(self, start: Point, direction: Vector, slope: float, may_give_up: bool) -> Point:
        point, length = start, self.step
        near = End(start.f, slope)
        while True:
            point, length = self.step_out(point, direction, length)
            far = End(point.f, dot(point.g, direction))
            if not (far.slope < 0 and far.f < near.f):
                return self.interpolate(point, direction, near, far, length, may_give_up)
            near, length, self.step = far, 4 * length, 4 * self.step

    def step_out(self, start: Point, direction: Vector, length: float) -> tuple[Point, float]:
        point = self.objective.point(start.x + length * direction)
        while not point.inside:
            back = point.x - length * direction
            length = length / self.retreat
            point = self.objective.point(back + length * direction)
        return point, length

    def interpolate(
        self, point: Point, direction: Vector, near: End, far: End, length: float, may_give_up: bool
    ) -> Point:
        """`point` is the far end. A short interval is left as it is, even if that end is uphill."""
        while length >= 0.00005:
            back = distance_back(near, far, length)
            point = self.objective.point(point.x - back * direction)
            if point.f <= min(near.f, far.f):
                break
            self.step /= 4
            if far.f < near.f:
                return self.objective.point(point.x + back * direction)
            far, length = End(point.f, dot(point.g, direction)), length - back
            if far.slope < 0 and may_give_up and self.step < 1e-6:
                raise Halt(Ending.SEARCH_FAILED, point.x, point.f)
        return point
