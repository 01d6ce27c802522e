"""FLEPOMIN's line search, with derivatives: step out until f turns up, then fit a cubic.

From Davidon (1959), in section 2.1.3 of the thesis.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.evaluator import Point
from algol_port.idiomatic.method import Halt, Objective
from algol_port.idiomatic.ordered import dot


class End(NamedTuple):
    """The value and the slope at one end of an interval on the line."""

    f: float
    slope: float


@dataclass
class CubicSearch:
    """Searches one line after another, and remembers a good length for the first step."""

    objective: Objective
    step: float = 1.0
    shortest: ClassVar[float] = 0.00005  # of the intervals that are worth a cubic

    def advance(self, start: Point, direction: Vector, iteration: int) -> Point:
        slope = self.slope_down(start, direction)
        return self.along(start, direction, slope, may_give_up=iteration > len(direction))

    def slope_down(self, start: Point, direction: Vector) -> float:
        """A direction that does not lead downhill ends the run."""
        slope = dot(start.g, direction)
        if slope >= 0:
            raise Halt(Ending.NOT_DOWNHILL, start.x, start.f)
        return slope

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
        """The far end of a new interval, and that interval's length."""
        return self.move(start.x, length, direction), length

    def interpolate(
        self, point: Point, direction: Vector, near: End, far: End, length: float, may_give_up: bool
    ) -> Point:
        """`point` is the far end. A short interval is left as it is, even if that end is uphill."""
        while length >= self.shortest:
            back = distance_back(near, far, length)
            point = self.move(point.x, -back, direction)
            if point.f <= min(near.f, far.f):
                break
            self.step /= 4
            if far.f < near.f:
                return self.move(point.x, back, direction)
            far, length = End(point.f, dot(point.g, direction)), length - back
            if far.slope < 0 and may_give_up and self.step < 1e-6:
                raise Halt(Ending.SEARCH_FAILED, point.x, point.f)
        return point

    def move(self, x: Vector, length: float, direction: Vector) -> Point:
        return self.objective.point(x + length * direction)


def distance_back(near: End, far: End, length: float) -> float:
    """How far short of the far end the cubic through both ends is lowest."""
    z = 3 * (near.f - far.f) / length + near.slope + far.slope
    w = math.sqrt(max(z * z - near.slope * far.slope, 0.0))
    # Two forms of one ratio, each used where it does not cancel.
    if near.slope + z >= 0:
        return length * (1 - (near.slope + z + w) / (near.slope + far.slope + 2 * z))
    return length * (1 - near.slope / (near.slope + z - w))
