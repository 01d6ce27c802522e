"""Variations of OPTKOV."""

import math
from dataclasses import dataclass

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.idiomatic.optkov import LevelPenalty, Optkov
from algol_port.result import Evaluation


class MorrisonAlone(LevelPenalty):
    """Raise the level by Morrison's parameter alone."""

    def tangent_level(self, at: Evaluation) -> float:
        return self.morrison_level(at)


@dataclass
class KnownBounds(Optkov):
    """Enter at phase II from given bounds on the optimum, unless they prove wrong."""

    known: tuple[float, float] = (-math.inf, math.inf)

    def first_bounds(self, penalty: LevelPenalty, start: Vector) -> tuple[float, float]:
        return self.known


class OneSided(LevelPenalty):
    """Penalise f only above the level, as an inequality is penalised only below zero."""

    def gap(self, at: Evaluation) -> float:
        return max(super().gap(at), 0.0)


class UpperBound(Optkov):
    """Take a level for an upper bound only once a feasible point has reached it."""

    def first_bounds(self, penalty: LevelPenalty, start: Vector) -> tuple[float, float]:
        return super().first_bounds(penalty, start)[0], math.inf


@dataclass
class Balanced(LevelPenalty):
    """Measure f in a unit that gives it the same weight as the constraints."""

    unit: float = 1.0

    def gap(self, at: Evaluation) -> float:
        return super().gap(at) / self.unit

    def slopes(self, at: Evaluation) -> tuple[float, Vector]:
        by_f, by_c = super().slopes(at)
        return by_f / self.unit, by_c

    def morrison_level(self, at: Evaluation) -> float:
        return self.level + self.unit * math.sqrt(self.of(at))

    def tangent_level(self, at: Evaluation) -> float:
        gap = math.sqrt(self.of(at) - self.infeasibility(at))
        return self.level + self.unit * self.of(at) / gap


class Balance(Optkov):
    def first_bounds(self, penalty: LevelPenalty, start: Vector) -> tuple[float, float]:
        """The first unit is how much steeper f is than the steepest constraint, if known."""
        assert isinstance(penalty, Balanced)
        bounds, at = super().first_bounds(penalty, start), penalty.last
        if at and at.g is not None and at.jacobian is not None and at.jacobian.any():
            penalty.unit = max(1.0, float(np.abs(at.g).max() / max(1.0, np.abs(at.jacobian).max())))
        return bounds

    def next_levels(self, penalty: LevelPenalty, at: Evaluation) -> tuple[float, float]:
        """At the penalty's minimum, the ratio of its terms shows the size of the multipliers."""
        assert isinstance(penalty, Balanced)
        levels = super().next_levels(penalty, at)
        gap, violation = abs(penalty.gap(at)), math.sqrt(penalty.infeasibility(at))
        penalty.unit = max(1.0, penalty.unit * (violation / gap if violation < 100 * gap else 100))
        return levels

    def is_pinned(self, penalty: LevelPenalty, lower: float, upper: float) -> bool:
        assert isinstance(penalty, Balanced)
        return abs(upper - lower) < self.tolerance * penalty.unit
