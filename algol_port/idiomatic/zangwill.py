"""Zangwill's modification of Powell's method, which the thesis describes and does not list.

Powell's basic method always replaces the oldest direction by the net move, so its directions can
collapse into a subspace. Zangwill opens each iteration with a step along a coordinate axis.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from algol_port.arithmetic.functions import sqrt
from algol_port.arrays import Vector
from algol_port.ending import Ending
from algol_port.idiomatic import parabola
from algol_port.idiomatic.objective import Halt, Objective, Report
from algol_port.idiomatic.parabola import Direction, Found, ParabolicSearch
from algol_port.idiomatic.powell import SMALL_CHANGE, Spot
from algol_port.job import Outcome


@dataclass(frozen=True)
class Zangwill:
    accuracy: Vector
    escale: float
    limit: int
    search_rules: parabola.Rules
    report: Report

    def minimise(self, objective: Objective, start: Vector) -> Outcome:
        search = ParabolicSearch(objective, self.escale, self.search_rules)
        axes = deque(Direction(axis, self.escale) for axis in np.diag(self.accuracy))
        directions = deque(axes)
        try:
            here = search.from_point(start, search.value(start), directions[-1])
            while stepped := self.step_along_an_axis(search, here, axes):
                before, here = here, sweep(search, stepped, directions)
                here = self.adopt_net_move(search, before, here, directions)
                search.first_step = 0.4 * sqrt(abs(before.f - here.f))
                self.report(here.x, here.f)
                if search.count > self.limit:
                    return Outcome(here.x, here.f, Ending.LIMIT)
        except Halt as halt:
            return halt.outcome
        return Outcome(here.x, here.f, Ending.CONVERGED)

    def step_along_an_axis(
        self, search: ParabolicSearch, here: Found, axes: deque[Direction]
    ) -> Found | None:
        """Take the axes in rotation until one leads lower. If none does, this is the minimum."""
        for _ in range(len(axes)):
            found = search.from_point(here.x, here.f, axes.popleft())
            axes.append(found.direction)
            if found.f < here.f and self.size(found.x - here.x) > SMALL_CHANGE:
                return found
        return None

    def adopt_net_move(
        self, search: ParabolicSearch, before: Found, here: Found, directions: deque[Direction]
    ) -> Found:
        move = here.x - before.x
        beyond = Spot(here.x + move, search.value(here.x + move))
        direction = Direction(move, self.escale / self.size(move))
        found = search.from_three(beyond.x, [before.f, here.f, beyond.f], direction)
        directions.popleft()
        directions.append(found.direction)
        return found

    def size(self, move: Vector) -> float:
        return float(np.abs(move / self.accuracy).max())


def sweep(search: ParabolicSearch, here: Found, directions: deque[Direction]) -> Found:
    for i in range(len(directions)):
        here = search.from_point(here.x, here.f, directions[i])
        directions[i] = here.direction
    return here
