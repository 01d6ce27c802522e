"""Zangwill's modification of Powell's method, which the thesis describes and does not list.

Powell's basic method always replaces the oldest direction by the net move, so its directions can
collapse into a subspace. Zangwill opens each iteration with a step along a coordinate axis.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from algol_port.arithmetic.functions import sqrt
from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending
from algol_port.core.job import Outcome
from algol_port.idiomatic import parabola
from algol_port.idiomatic.objective import Halt, Objective, Report
from algol_port.idiomatic.parabola import Direction, ParabolicSearch
from algol_port.idiomatic.powell import SMALL_CHANGE, Spot


@dataclass(frozen=True)
class Zangwill:
    accuracy: Vector
    escale: float
    limit: int
    search_rules: parabola.Rules
    report: Report

    def minimise(self, objective: Objective, start: Vector) -> Outcome:
        search = ParabolicSearch(objective, self.escale, self.search_rules)
        axes, directions = self.axes(), self.axes()
        try:
            here = Spot(*search.from_point(start, search.value(start), directions[-1]))
            while stepped := self.step_along_an_axis(search, here, axes):
                before, here = here, stepped
                for direction in directions:
                    here = Spot(*search.from_point(*here, direction))
                here = self.adopt_net_move(search, before, here, directions)
                search.first_step = 0.4 * sqrt(abs(before.f - here.f))
                self.report(*here)
                if search.count > self.limit:
                    return Outcome(*here, Ending.LIMIT)
        except Halt as halt:
            return halt.outcome
        return Outcome(*here, Ending.CONVERGED)

    def axes(self) -> deque[Direction]:
        return deque(Direction(axis, self.escale) for axis in np.diag(self.accuracy))

    def step_along_an_axis(
        self, search: ParabolicSearch, here: Spot, axes: deque[Direction]
    ) -> Spot | None:
        """Take the axes in rotation until one leads lower. If none does, this is the minimum."""
        for _ in range(len(axes)):
            x, f = search.from_point(*here, axes[0])
            axes.rotate(-1)
            if f < here.f and self.size(x - here.x) > SMALL_CHANGE:
                return Spot(x, f)
        return None

    def adopt_net_move(
        self, search: ParabolicSearch, before: Spot, here: Spot, directions: deque[Direction]
    ) -> Spot:
        move = here.x - before.x
        directions.popleft()
        directions.append(Direction(move, self.escale / self.size(move)))
        beyond = here.x + move
        x, best = search.from_three(
            beyond, [before.f, here.f, search.value(beyond)], directions[-1]
        )
        return Spot(x, best.f)

    def size(self, move: Vector) -> float:
        return float(np.abs(move / self.accuracy).max())
