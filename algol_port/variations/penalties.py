"""Variations of POWCON, and of any penalty that is too heavy to use or too light to hold."""

import math

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Stop
from algol_port.idiomatic.method import Halt, Problem, Steps
from algol_port.idiomatic.optkov import LevelPenalty, Optkov
from algol_port.idiomatic.penalty import Constrained, Penalty
from algol_port.idiomatic.powcon import Powcon, ShiftedPenalty
from algol_port.idiomatic.sumt import BarrierPenalty, Sumt
from algol_port.result import Evaluation

HEAVIEST = 1e16  # with more weight than this, f is lost in the rounding of the penalty
MOST_RUNAWAYS = 8
FAR_OUT = 1e10  # as a multiple of the size of the start


class CutGradient(ShiftedPenalty):
    """Put the Heaviside factor in the derivative too."""

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        by_f, by_c = super().slopes(at)
        return by_f, np.where(~self.equality & (self.residuals(at) == 0), 0.0, by_c)


class ShiftedCut(ShiftedPenalty):
    """Penalise min(c + θ, 0): one smooth penalty for equalities and inequalities."""

    def residuals(self, at: Evaluation) -> Vector:
        return np.where(self.equality, at.c, np.minimum(at.c, -self.shifts))


class GiveUp(Constrained):
    """Report that no feasible point was found, once another loop cannot help."""

    def run(self, problem: Problem, start: Vector) -> Steps:
        try:
            return (yield from super().run(problem, start))
        except Halt as halt:
            return halt.outcome

    def check_weight(self, weight: float, at: Evaluation) -> None:
        if not weight <= HEAVIEST:
            ending = Ending.INFEASIBLE if at.maxcv > self.tolerance else Ending.ROUNDING
            raise Halt(ending, at.x, at.f, at.maxcv)


class PowconGivesUp(GiveUp, Powcon):
    def adjust(self, penalty: ShiftedPenalty, at: Evaluation, worst: float) -> None:
        self.check_weight(penalty.weights.max(), at)
        super().adjust(penalty, at, worst)


class SumtGivesUp(GiveUp, Sumt):
    def lower_barrier(self, penalty: BarrierPenalty, minima: list[Evaluation]) -> Vector:
        self.check_weight(1 / math.sqrt(penalty.r), minima[-1])
        return super().lower_barrier(penalty, minima)


class OptkovGivesUp(GiveUp, Optkov):
    def next_levels(self, penalty: LevelPenalty, at: Evaluation) -> tuple[float, float]:
        if abs(penalty.gap(at)) * math.sqrt(HEAVIEST) <= math.sqrt(penalty.of(at)):
            raise Halt(Ending.INFEASIBLE, at.x, at.f, at.maxcv)
        if penalty.morrison_level(at) == penalty.level:
            raise Halt(Ending.ROUNDING, at.x, at.f, at.maxcv)
        return super().next_levels(penalty, at)


class Runaway(Constrained):
    """Where `unbounded` stops an inner minimisation, stiffen the penalty and try again."""

    def minimise(self, penalty: Penalty, start: Vector) -> Evaluation:
        def is_far(x: Vector) -> bool:
            return math.hypot(*x) > FAR_OUT * (1 + math.hypot(*penalty.x0))

        assert isinstance(penalty, ShiftedPenalty | BarrierPenalty)
        for _ in range(MOST_RUNAWAYS):
            try:
                at = super().minimise(penalty, start)
                if at.maxcv < 1 or not is_far(at.x):
                    return at
            except Stop as stop:
                # If the best feasible point has run away too, the problem itself is unbounded.
                best = penalty.problem.best
                if stop.ending is not Ending.UNBOUNDED or (best and is_far(best[0])):
                    raise
            penalty.stiffen()
        return super().minimise(penalty, start)
