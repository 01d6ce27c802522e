"""Corrections to POWCON, OPTKOV and SUMT."""

import math

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Stop
from algol_port.core.job import Job
from algol_port.idiomatic.optkov import LevelPenalty
from algol_port.idiomatic.penalty import Inner, Mask, Penalty
from algol_port.result import Evaluation

HEAVIEST = 1e16  # with more weight than this, f is lost in the rounding of the penalty
MOST_RUNAWAYS = 8
FAR_OUT = 1e10  # as a multiple of the size of the start


def shifted_cut(c: Vector, equality: Mask, shifts: Vector) -> Vector:
    """Makes ψ + θ equal to min(c + θ, 0), so that a constraint which holds lets go."""
    return np.where(equality, c, np.minimum(c, -shifts))


def too_heavy(at: Evaluation, weight: float, tolerance: float) -> Ending | None:
    if weight <= HEAVIEST:
        return None
    return Ending.INFEASIBLE if at.maxcv > tolerance else Ending.ROUNDING


def gradient_unit(at: Evaluation) -> float:
    """How much steeper f is than the steepest constraint, where the gradients are known."""
    if at.g is None or at.jacobian is None or not at.jacobian.any():
        return 1.0
    return max(1.0, float(np.abs(at.g).max() / max(1.0, np.abs(at.jacobian).max())))


def balanced_unit(penalty: LevelPenalty, at: Evaluation) -> float:
    """At the penalty's minimum, the ratio of its two terms shows the size of the multipliers."""
    gap, violation = abs(penalty.gap(at)), math.sqrt(penalty.infeasibility(at))
    return max(1.0, penalty.unit * (violation / gap if violation < 100 * gap else 100))


def level_is_no_help(penalty: LevelPenalty, at: Evaluation) -> Ending | None:
    distance = math.sqrt(penalty.value(at))
    if abs(penalty.gap(at)) * math.sqrt(HEAVIEST) <= distance:
        return Ending.INFEASIBLE
    return Ending.ROUNDING if penalty.level + penalty.unit * distance == penalty.level else None


def stiffening_on_runaway(inner: Inner, job: Job) -> Inner:
    """A weak penalty may be unbounded though the problem is not: stiffen it and start again."""

    def is_far(x: Vector) -> bool:
        return math.hypot(*x) > FAR_OUT * (1 + math.hypot(*job.x0))

    def minimise(penalty: Penalty, start: Vector) -> Evaluation:
        for _ in range(MOST_RUNAWAYS):
            try:
                at = inner(penalty, start)
                if at.maxcv < 1 or not is_far(at.x):
                    return at
            except Stop as stop:
                # If the best feasible point has run away too, the problem itself is unbounded.
                best = job.evaluator.best
                if stop.ending is not Ending.UNBOUNDED or (best and is_far(best[0])):
                    raise
            penalty.stiffen()
        return inner(penalty, start)

    return minimise
