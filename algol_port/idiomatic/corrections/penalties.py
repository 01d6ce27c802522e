"""Corrections to POWCON, OPTKOV and SUMT."""

import math

import numpy as np

from algol_port.arrays import Vector
from algol_port.ending import Ending, Stop
from algol_port.idiomatic.penalty import Inner, Mask, Penalty
from algol_port.job import Job
from algol_port.result import Evaluation

HEAVIEST = 1e16  # with more weight than this, f is lost in the rounding of the penalty
MOST_RUNAWAYS = 8


def shifted_cut(c: Vector, equality: Mask, shifts: Vector) -> Vector:
    """Makes ψ + θ equal to min(c + θ, 0), so that a constraint which holds lets go."""
    return np.where(equality, c, np.minimum(c, -shifts))


def too_heavy(at: Evaluation, weight: float, tolerance: float) -> Ending | None:
    if weight <= HEAVIEST:
        return None
    return Ending.INFEASIBLE if at.maxcv > tolerance else Ending.ROUNDING


def level_is_no_help(level: float, gap: float, distance: float) -> Ending | None:
    """`distance` is the root of the penalty, and `gap` the part of it that f accounts for."""
    if abs(gap) * math.sqrt(HEAVIEST) <= distance:
        return Ending.INFEASIBLE
    return Ending.ROUNDING if level + distance == level else None


def stiffening_on_runaway(inner: Inner, job: Job) -> Inner:
    """A weak penalty may be unbounded though the problem is not: then stiffen it and start again."""

    def minimise(penalty: Penalty, start: Vector) -> Evaluation:
        for _ in range(MOST_RUNAWAYS):
            try:
                return inner(penalty, start)
            except Stop as stop:
                if stop.ending is not Ending.UNBOUNDED:
                    raise
                penalty.stiffen()
        return inner(penalty, start)

    return minimise
