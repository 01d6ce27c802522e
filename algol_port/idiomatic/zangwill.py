"""Zangwill's (1967) change to Powell's method. Section 2.1.2 describes it, and lists nothing.

Powell's basic method always replaces the oldest direction by the net move, so its directions can
collapse into a subspace. Zangwill opens each iteration with a step along a coordinate axis.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from algol_port.arithmetic.functions import sqrt
from algol_port.core.arrays import Vector
from algol_port.core.ending import Ending, Outcome
from algol_port.idiomatic.method import Halt, Objective, Step, Steps, Unconstrained
from algol_port.idiomatic.parabola import Direction, ParabolicSearch
from algol_port.idiomatic.powell import SMALL_CHANGE, Spot


@dataclass
class Zangwill(Unconstrained):
    accuracy: Vector
    escale: float
    limit: int
    search: type[ParabolicSearch] = ParabolicSearch

    def run(self, objective: Objective, start: Vector) -> Steps:
        search = self.search(objective, self.escale)
        axes, directions = self.axes(), self.axes()
        try:
            here = Spot(*search.from_point(start, search.value(start), directions[-1]))
            while stepped := self.step_along_an_axis(search, here, axes):
                before, here = here, stepped
                for direction in directions:
                    here = Spot(*search.from_point(*here, direction))
                here = self.adopt_net_move(search, before, here, directions)
                search.first_step = 0.4 * sqrt(abs(before.f - here.f))
                yield Step(*here)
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
