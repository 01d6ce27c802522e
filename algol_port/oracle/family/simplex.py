"""Nelder and Mead's method, under any of the rules and factors that sound programs have."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.oracle.family.points import NOISE, Point, Points, is_clear, length, multiples
from algol_port.oracle.family.reading import ROUNDING, Fault, Reading, Stop

# Some programs keep a running sum of the vertices, which never loses the rounding of early ones.
RUNNING_SUM = 64


class Factor(NamedTuple):
    listed: float
    low: float  # the range of sound values, which each use narrows
    high: float

    @property
    def value(self) -> float:
        """The listing's if that fits, or else the shortest number that does."""
        middle = (self.low + self.high) / 2
        shortest = (float(f"{middle:.{digits}g}") for digits in range(1, 18))
        return next(t for t in (self.listed, *shortest) if self.low <= t <= self.high)


FACTORS = {
    "reflection": Factor(1, 0.01, 100),
    "expansion": Factor(2, 1.001, 100),
    "contraction": Factor(0.5, 0.01, 0.999),
    "shrink": Factor(0.5, 0.01, 0.999),
}
DECISIONS = ("expansion-beats-reflection", "no-second-worst", "stale-value", "keep-reflection")


class SimplexReading(Reading):
    listing, name, evidence, enough = "simplex", "Nelder and Mead's method", "iteration", 4

    def __init__(self, points: Points) -> None:
        super().__init__(points)
        self.vertices: list[Point] = []
        self.factors = FACTORS
        self.largest = np.zeros(self.n)

    def advance(self) -> None:
        if len(self.vertices) <= self.n:
            return self.add_vertex()
        ranked = sorted(self.vertices, key=lambda vertex: vertex.f)
        best = ranked[0]
        worst = self.choose([each for each in ranked[::-1] if not each.below(ranked[-1])])
        others = [each for each in ranked if each is not worst]
        self.measure()
        centre = np.add.reduce([each.x for each in others]) / self.n
        try:
            reflected = self.expect("reflection", centre, centre - worst.x, worst)
        except Fault:
            if worst is ranked[-1] and self.passes_over_stopping_test(ranked):
                return None
            raise
        if self.either(reflected.below(best)):
            expanded = self.expect("expansion", centre, reflected.x - centre, reflected)
            tests = expanded.below(reflected), expanded.below(best)
            kept = expanded if self.decide("expansion-beats-reflection", *tests) else reflected
            self.vertices = [*others, kept]
        elif self.decide("no-second-worst", False, self.beats_second(reflected, others, worst)):
            self.vertices = [*others, reflected]
        else:
            self.contract(centre, others, worst, reflected)
        self.count_check()
        return None

    def beats_second(self, reflected: Point, others: list[Point], worst: Point) -> bool | None:
        """The listing's second worst passes over any vertex that ties with the worst."""
        lower = [each for each in others if each.below(worst)] or others
        usual, listed = reflected.below(others[-1]), reflected.below(lower[-1])
        return usual if usual == listed else None

    def contract(self, centre: Vector, others: list[Point], worst: Point, reflected: Point) -> None:
        outside = self.either(reflected.below(worst))
        outer = reflected if outside else worst
        contracted = self.expect("contraction", centre, outer.x - centre, outer)
        if self.decide("stale-value", contracted.below(outer), contracted.below(worst)):
            self.vertices = [*others, contracted]
        elif outside and self.follows("keep-reflection"):
            self.vertices = [*others, reflected]
        else:
            self.shrink(others, worst if outside and self.follows("shrink-old-simplex") else outer)

    def shrink(self, others: list[Point], last: Point) -> None:
        """The vertices may come in any order."""
        waiting = [*others, last]
        best = self.choose([each for each in waiting if not others[0].below(each)])
        waiting = [each for each in waiting if each is not best]
        if not all(is_clear(each.x - best.x, self.blur) for each in waiting):
            raise Stop(ROUNDING)
        self.vertices = [best]
        if not self.follows("shrink-skips-best"):
            self.vertices, waiting = [], [*waiting, best]
        while waiting:
            moved, factor = self.peek().x - best.x, self.factors["shrink"].value
            fits = [self.fit("shrink", best.x, each.x - best.x) for each in waiting]
            gaps = [length(moved - factor * (each.x - best.x)) for each in waiting]
            vertex = waiting[min(range(len(waiting)), key=lambda i: (not fits[i], gaps[i]))]
            point = self.expect("shrink", best.x, vertex.x - best.x, vertex)
            self.vertices = [*self.vertices, point]
            waiting = [each for each in waiting if each is not vertex]

    def add_vertex(self) -> None:
        """Any simplex will do, unless it is flat, and a vertex may be evaluated twice."""
        point = self.peek()
        if not any((point.x == each.x).all() for each in self.vertices):
            self.vertices = [*self.vertices, point]
        if len(self.vertices) > self.n:
            self.require_volume()
        self.at += 1

    def require_volume(self) -> None:
        self.measure()
        edges = np.array([each.x for each in self.vertices[1:]]) - self.vertices[0].x
        size = np.abs(edges).max(0)
        blur = np.nan_to_num(self.n * self.blur / size, posinf=0).max()
        if np.linalg.matrix_rank(np.nan_to_num(edges / size), blur) < self.n:
            is_flat = blur < 1e-3 and (size.all() or not self.vertices[0].dx.any())
            raise Fault("the first simplex is flat") if is_flat else Stop(ROUNDING)

    def measure(self) -> None:
        """Find how far rounding may have moved a vertex, or the centre."""
        self.largest = np.maximum(self.largest, np.abs([each.x for each in self.vertices]).max(0))
        printed = np.maximum.reduce([each.dx for each in self.vertices])
        self.blur = printed + RUNNING_SUM * NOISE * self.largest

    def fit(self, move: str, origin: Vector, direction: Vector) -> Factor | None:
        """What is left of the move's factor, if the next row is that move."""
        point, factor = self.peek(), self.factors[move]
        step = point.x - origin
        most = min(factor.high, 1 + length(step) / length(direction))
        low, high = multiples(step, direction, point.dx + (1 + 2 * most) * self.blur)
        low, high = max(low, factor.low), min(high, factor.high)
        return Factor(factor.listed, low, high) if low <= high else None

    def expect(self, move: str, origin: Vector, direction: Vector, of: Point) -> Point:
        point = self.peek()
        if move != "shrink" and not is_clear(direction, self.blur):
            raise Stop(ROUNDING)
        if not (factor := self.fit(move, origin, direction)):
            expected = origin + self.factors[move].value * direction
            why = f"it should be the {move} of evaluation {of.number} (f = {of.f:.6g})"
            raise Fault(why, shown={"yours": point.x, "expected": expected})
        self.factors = self.factors | {move: factor}
        if move in ("expansion", "contraction") and self.has_worst_in_centroid(move):
            raise Fault("its factors are those of a centroid that takes in the worst vertex")
        self.seen |= {move}
        self.at += 1
        return point

    def has_worst_in_centroid(self, move: str) -> bool:
        """Until an outside contraction, that slip looks like a sound choice of odd factors."""
        n = self.n
        odd = {"expansion": (2 * n - 1) / max(n - 1, 1), "contraction": (n + 2) / (2 * n + 2)}
        pairs = (self.factors["reflection"], (n - 1) / (n + 1)), (self.factors[move], odd[move])
        return all(f.low <= t <= f.high and f.value != f.listed for f, t in pairs)

    def passes_over_stopping_test(self, ranked: list[Point]) -> bool:
        """Follow the evaluations that some programs make before they stop, if these come next."""
        if self.at > self.last_checks[1] + 2 * self.n + 1:
            return False  # a program that only probes has stuck
        best = self.choose([each for each in ranked if not ranked[0].below(each)])
        before = self.at
        lower = self.probe_axes(best)
        if self.restart(lower or best):
            self.settle("new-simplex")
            return True
        if lower:
            self.at = before
        if self.at == before:
            centre = np.mean([each.x for each in ranked], axis=0)
            self.at += self.is_along(best.x, None) or self.is_along(centre, None)
        if self.at > before:
            self.settle("probes")
        return self.at > before

    def is_along(self, origin: Vector, axis: int | None, ahead: int = 0) -> bool:
        """Whether a coming row differs from the origin in that coordinate, and in no other."""
        if self.at + ahead >= self.points.count:
            return False
        point = self.points[self.at + ahead]
        moved = self.points.axes_moved(origin, point, self.blur)
        may_not_show = axis is None or point.dx[axis] > 0
        return moved == [axis] or (not moved and bool(may_not_show))

    def probe_axes(self, best: Point) -> Point | None:
        """Pass over a step each way along each axis, as far as any that is lower, and return it."""
        for i in range(2 * self.n):
            if not self.is_along(best.x, i // 2, i):
                return None
            probe = self.points[self.at + i]
            if probe.below(best) is not False and self.is_along(probe.x, None, i + 1):
                self.at += i + 1
                return probe
        self.at += 2 * self.n
        return None

    def restart(self, start: Point) -> bool:
        """A new simplex is the best point again, and then a step from it along each axis."""
        axes = [None, *range(self.n)]
        if not all(self.is_along(start.x, axis, i) for i, axis in enumerate(axes)):
            return False
        vertices = [self.points[self.at + i] for i in range(len(axes))]
        if all((each.x == start.x).all() for each in vertices):
            return False
        self.vertices = vertices
        self.at += len(axes)
        return True

    def state(self) -> Hashable:
        return frozenset([*self.rules.items(), *(each.number for each in self.vertices)])

    def departures(self) -> list[str]:
        usual = all(factor.value == factor.listed for factor in self.factors.values())
        return super().departures() + ([] if usual else ["other-factors"])

    def remarks(self) -> list[str]:
        shown = [f"{move} {self.factors[move].value:.4g}" for move in FACTORS if move in self.seen]
        unseen = [move for move in FACTORS if move not in self.seen]
        remarks = [f"Its factors: {', '.join(shown)}."] if shown else []
        remarks += [f"It made no {move}, so that step is untested." for move in unseen]
        if open_rules := [rule for rule in DECISIONS if rule not in self.rules]:
            remarks.append(f"No step shows whether it has {', '.join(open_rules)}.")
        return remarks
