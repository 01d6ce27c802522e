"""Corrections to FLEPOMIN's main loop."""

from dataclasses import replace

from algol_port.core.arrays import Matrix
from algol_port.core.ending import Ending
from algol_port.idiomatic.davidon import Secant
from algol_port.idiomatic.objective import Point


def converged_if_stationary(point: Point) -> Ending:
    return Ending.NOT_DOWNHILL if point.g.any() else Ending.CONVERGED


def keeps_h_positive(secant: Secant) -> bool:
    return secant.curvature > 0 and secant.expected > 0


def enlarge(inverse: Matrix, secant: Secant) -> Secant:
    """Scale up an H that predicted too short a move. Returns the secant for the new H."""
    factor = secant.curvature / secant.expected
    if factor <= 1:
        return secant
    inverse *= factor
    return replace(secant, predicted=factor * secant.predicted, expected=secant.curvature)
