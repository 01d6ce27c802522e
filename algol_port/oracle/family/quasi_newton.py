"""Whether each line searched is along -Hg, for an H that a sound formula keeps up to date."""

from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.family.points import Point, Points, Search, is_clear, length
from algol_port.oracle.family.reading import ROUNDING, Fault, Reading, Stop

FORMULAS = {"dfp": "DFP", "bfgs": "BFGS", "fletcher-switch": "Fletcher's switch"}
SCALES = (False, "curvature", "first step", "fitted")
# H is kept in several copies. All but the first are made from numbers shaken by their rounding
# errors, and a direction may be off by so many times their spread.
COPIES, SPREADS = 8, 4
NO_GRADIENT = "there is no gradient, nor differences to give one (log g1, g2, ... after f)"


def times(h: Matrix, vectors: Matrix) -> Matrix:
    return (h @ vectors[..., None])[..., 0]


def dot(a: Matrix, b: Matrix) -> Matrix:
    return (a * b).sum(-1)[:, None, None]  # type: ignore[no-any-return]


def square(vectors: Matrix) -> Matrix:
    return vectors[:, :, None] * vectors[:, None, :]


def update(bfgs: bool, h: Matrix, sigma: Matrix, gamma: Matrix) -> Matrix:
    """BFGS is DFP and one more term."""
    hg = times(h, gamma)
    sg, ghg = dot(sigma, gamma), dot(gamma, hg)
    extra = ghg * square(sigma / sg[:, 0] - hg / ghg[:, 0])
    return h + square(sigma) / sg - square(hg) / ghg + bfgs * extra  # type: ignore[no-any-return]


class QuasiNewtonReading(Reading):
    name, evidence, enough = "the variable metric method", "update", 2

    def __init__(self, points: Points, listing: str) -> None:
        super().__init__(points)
        self.listing = listing
        own = "dfp" if listing == "flepomin" else "fletcher-switch"
        self.formulas = sorted(FORMULAS, key=lambda formula: formula != own)
        self.random = np.random.default_rng(1971)
        self.iteration = 0
        self.h: Matrix | None = None  # None until a first update, whose scale is not yet known
        self.starts: tuple[int, ...] = ()  # of the last two searches
        self.updated = False  # this search's direction comes from an update
        self.telling = False  # and would have been different without any

    def advance(self) -> None:
        point, rows = self.next_point()
        if self.at == 0:
            if not point.has_gradient:
                raise Stop(NO_GRADIENT)
            self.begin(point)
        elif self.search.passes_through(point):
            # The next line may be so near this one that only later rows can tell them apart.
            last = self.search.points[-1:]
            if last and self.could_turn(last[0], point) and self.choose((False, True)):
                self.turn(last[0], point)
        elif not self.search.points:
            why = "the first direction is not -g, as it is when H starts as a multiple of I"
            raise self.fault(why, point)
        else:
            self.turn(self.choose(self.ends(), first_that_fits=True), point)
        if self.at:
            was_clear, self.search = self.search.clear, self.search.including(point)
            if self.telling and self.search.clear and not was_clear:
                self.count_check()
                self.guessing = False
            if len(self.search.points) == 4:
                self.require_forward(point)
        self.at += rows

    def ends(self) -> list[Point]:
        """Where the search may have ended: at a late point, at its lowest, or where it began."""
        points = self.search.points
        likely = [points[-1], min(points, key=lambda each: each.f), *points[-2:-7:-1]]
        ends = {each.number: each for each in (*likely, self.search.start)}
        if not self.search.clear:
            raise Stop(ROUNDING)
        if not any(each.has_gradient for each in points) and len(self.starts) == 1:
            raise Stop(NO_GRADIENT)
        return [*ends.values()]

    def could_turn(self, end: Point, point: Point) -> bool:
        search = self.search
        if not (end.has_gradient and search.clear):
            return False
        if len(search.points) > 1 and search.start.below(end):
            return False
        step, blur = point.x - end.x, search.blur(point) + end.dx
        return length(blur) > 1e-7 * length(step) and is_clear(step, blur)

    def turn(self, end: Point, point: Point) -> None:
        """Begin the next iteration at `end`, and require that its line goes through `point`."""
        self.require_forward(point)
        start, h, iteration = self.search.start, self.h, self.iteration
        if abs(start.f - end.f) <= 1e-6 * (abs(end.f) + 1e-6) + start.df + end.df:
            # When f stalls, R tries once more from the unit matrix, and with its old gradient.
            if not end.has_gradient or self.choose((False, True), first_that_fits=True):
                end = end._replace(dx=end.dx + np.abs(end.x - start.x), g=start.g, dg=start.dg)
        if not end.has_gradient:
            raise Fault
        sigma = self.shaken(end.x - start.x, self.search.blur(end))
        gamma = self.shaken(end.g - start.g, start.dg + end.dg)
        # Sound programs may drop an update that would spoil H, and may start afresh now and then.
        trouble = not (dot(sigma, gamma) > 0).all() or not end.below(start)
        actions = ["update"] * (end.g is not start.g) + ["skipped-updates"] * trouble
        action = self.choose(actions + ["restarts"] * (trouble or self.updated))
        shown: dict[str, Vector | Matrix | float] = {}
        self.updated = action == "update"
        steepest = Search(end, -end.g, end.dg + 1e-8 * np.abs(end.g), self.points.noise)
        self.telling = self.updated and not steepest.passes_through(point)
        if self.updated:
            formula = self.follows("formula", self.formulas)
            if h is None:
                h = self.first_scale(sigma, gamma, end, point) * np.eye(self.n)
            new = update(self.is_bfgs(dot(sigma, gamma) >= dot(gamma, times(h, gamma))), h, sigma, gamma)
            self.h = self.shaken(new, self.points.noise * np.abs(h))
            shown = {"sigma": sigma[0], "gamma": gamma[0], "sigma.gamma": sigma[0] @ gamma[0]}
            shown |= {"gamma.H.gamma": gamma[0] @ h[0] @ gamma[0], "old H": h[0], "new H": new[0]}
        else:
            self.settle(action)
            self.h = None if action == "restarts" else h
        self.begin(end)
        if not self.search.passes_through(point):
            if not shown:
                raise self.fault(f"the direction after iteration {iteration} is wrong", point)
            name = FORMULAS[str(formula)]
            raise self.fault(
                f"the update of H in iteration {iteration} is wrong",
                point,
                f"That iteration went from evaluation {start.number} to {end.number}, changing x by"
                f" sigma and g by gamma. {name} gives the new H, and the direction -Hg.",
                **shown,
            )

    def is_bfgs(self, too_small: NDArray[np.bool_]) -> bool:
        """Fletcher takes BFGS if H is too small along the step. The copies may disagree on that."""
        if self.rules["formula"] == "fletcher-switch":
            return self.choose(np.unique(too_small).tolist())  # type: ignore[no-any-return]
        return self.rules["formula"] == "bfgs"

    def require_forward(self, point: Point) -> None:
        search = self.search
        steps = np.array([each.x for each in search.points]) - search.start.x
        if search.clear and (steps @ search.direction <= 0).all() and (steps @ search.start.g >= 0).all():
            raise self.fault(f"iteration {self.iteration} searches uphill, along +Hg", point)

    def begin(self, start: Point) -> None:
        g = self.shaken(start.g, start.dg)
        directions = -g if self.h is None else -times(self.h, g)
        directions /= np.sqrt(dot(directions, directions)[:, 0])
        error = SPREADS * np.abs(directions - directions[0]).max(0) + 1e-8 * np.abs(directions[0])
        if not is_clear(np.ones(1), np.array([length(error)])):
            raise Stop(ROUNDING)
        self.search = Search(start, directions[0], error, self.points.noise)
        self.iteration += 1
        self.starts = (*self.starts[-1:], start.number)

    def first_scale(self, sigma: Matrix, gamma: Matrix, end: Point, point: Point) -> Matrix:
        """The multiple of the unit matrix that H was, before its first update."""
        scale, start, first = self.follows("scaled-h", SCALES), self.search.start, self.search.points[0]
        if not scale:
            return np.ones((COPIES, 1, 1))
        if scale == "curvature":
            return dot(sigma, gamma) / dot(gamma, gamma)
        if scale == "first step":
            step, g = self.shaken(first.x - start.x, start.dx + first.dx), self.shaken(start.g, start.dg)
            return -dot(step, g) / dot(g, g)
        # The new H is linear in the scale, so the next direction is a sum of two known vectors.
        self.guessing, self.telling, self.updated = True, False, False
        bfgs = self.is_bfgs(np.array([False, True]))
        g, step = self.shaken(end.g, end.dg), self.shaken(point.x - end.x, end.dx + point.dx)
        fixed = times(square(sigma) / dot(sigma, gamma), g)
        scaled = times(update(bfgs, np.eye(self.n), sigma, gamma), g) - fixed
        ff, fs, ss = dot(fixed, fixed), dot(fixed, scaled), dot(scaled, scaled)
        along_fixed, along_scaled = dot(step, fixed), dot(step, scaled)
        fitted = (ff * along_scaled - fs * along_fixed) / (ss * along_fixed - fs * along_scaled)
        if not (fitted > 0).all():
            raise Fault
        return fitted  # type: ignore[no-any-return]

    def shaken(self, values: Vector | Matrix, error: Vector | Matrix) -> Matrix:
        shape = (COPIES, *values.shape[-2:]) if values.ndim == 3 else (COPIES, self.n)
        shakes = self.random.uniform(-1, 1, shape)
        shakes[0] = 0
        return values + shakes * (error + self.points.noise * np.abs(values))

    def fault(self, why: str, point: Point, *details: str, **shown: Vector | Matrix | float) -> Fault:
        step = point.x - self.search.start.x
        shown |= {"expected direction": self.search.direction, "yours": step / length(step)}
        return Fault(why, *details, **shown)

    def next_point(self) -> tuple[Point, int]:
        """The next row, with the gradient that any differences after it give, and the rows used."""
        point = self.peek()
        for sides in (2, 1):
            wanted = sides * self.n
            near: list[Point] = []
            for index in range(self.at + 1, min(self.at + 1 + wanted, self.points.count)):
                step = self.points[index].x - point.x
                small = np.abs(step).max() <= 0.01 * max(1, np.abs(point.x).max())
                if not small or np.flatnonzero(step).tolist() != [len(near) // sides]:
                    break
                near.append(self.points[index])
            if len(near) == wanted:
                self.seen |= {"differences"}
                behind = near[1::2] if sides == 2 else [point] * self.n
                g, dg = np.transpose([*map(self.slope, near[::sides], behind)])
                return point._replace(g=g, dg=dg), 1 + wanted
            if self.at + 1 + len(near) == self.points.count and "differences" in self.seen:
                return point, 1 + len(near)  # the trace ends among them
        return point, 1

    def slope(self, a: Point, b: Point) -> tuple[float, float]:
        axis = np.abs(a.x - b.x).argmax()
        run = a.x[axis] - b.x[axis]
        slope = (a.f - b.f) / run
        blur = a.dx[axis] + b.dx[axis] + self.points.noise / 16 * abs(a.x[axis])
        return slope, (a.df + b.df + abs(slope) * blur) / abs(run)

    def state(self) -> Hashable:
        return self.starts, self.iteration, self.h is None

    def departures(self) -> list[str]:
        rules = super().departures()
        return [str(self.rules[name]) if name == "formula" else name for name in rules]

    def remarks(self) -> list[str]:
        remarks = ["The line search and the stopping test are not judged."]
        if "differences" in self.seen:
            remarks.append("The gradients were taken from the finite differences among the rows.")
        return remarks
