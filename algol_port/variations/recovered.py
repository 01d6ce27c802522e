"""What she ran and did not print. listings/recovered.toml has the Algol, and the evidence."""

from dataclasses import dataclass

from algol_port import listings
from algol_port.core.arrays import Vector
from algol_port.core.evaluator import Point
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.ordered import norm
from algol_port.variations.variation import Variation


@dataclass
class UnitStep(CubicSearch):
    """Before the nth iteration, move as if the direction had unit length.

    The slopes are still taken along the direction itself, so the cubic no longer fits f.
    """

    scale: float = 1.0

    def advance(self, start: Point, direction: Vector, iteration: int) -> Point:
        self.scale = 1 / norm(direction) if iteration < len(direction) else 1.0
        return super().advance(start, direction, iteration)

    def move(self, x: Vector, length: float, direction: Vector) -> Point:
        return super().move(x, length * self.scale, direction)


class ShortSkip(CubicSearch):
    """Go on fitting cubics down to a tenth of the listing's shortest interval."""

    shortest = 0.000005


RECOVERED = {
    name: Variation("recovered", tuple(listings.recovered()[name]["methods"]), (override,))
    for name, override in {"unit-step": UnitStep, "short-skip": ShortSkip}.items()
}
