"""Whether each line searched is along -Hg, for an H that a sound formula keeps up to date.

H is kept in several copies, along the first axis of each array. All but the first are made from
numbers shaken by their rounding errors, and their spread is the error of a direction.
"""

from collections.abc import Hashable, Iterable

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.family.differences import with_differences
from algol_port.oracle.family.points import CLEAR, NOISE, Point, Points, Search, is_clear, length
from algol_port.oracle.family.reading import ROUNDING, Fault, Reading, Shown, Stop

FORMULAS = {"dfp": "DFP", "bfgs": "BFGS", "fletcher-switch": "Fletcher's switch"}
SCALES = (False, "curvature", "first step", "fitted")
COPIES, SPREADS = 8, 4
LEAST_ERROR = 1e-8  # of a direction, relatively: programs arrange the formulas in many ways
NO_GRADIENT = "the rows give no gradient, in columns g1, g2, ... or as finite differences"


def times(h: Matrix, vectors: Matrix) -> Matrix:
    return (h @ vectors[..., None])[..., 0]


def dot(a: Matrix, b: Matrix) -> Matrix:
    return np.asarray((a * b).sum(-1)[:, None, None])


def square(vectors: Matrix) -> Matrix:
    return vectors[:, :, None] * vectors[:, None, :]


def updated(h: Matrix, sigma: Matrix, gamma: Matrix, bfgs: bool) -> Matrix:
    """BFGS is DFP and one more term."""
    hg = times(h, gamma)
    sg, ghg = dot(sigma, gamma), dot(gamma, hg)
    dfp = h + square(sigma) / sg - square(hg) / ghg
    return dfp + ghg * square(sigma / sg[:, 0] - hg / ghg[:, 0]) if bfgs else dfp


class QuasiNewtonReading(Reading):
    name, evidence, enough = "the variable metric method", "update", 2
    search: Search

    def __init__(self, points: Points, listing: str) -> None:
        super().__init__(points)
        self.listing = listing
        own = "dfp" if listing == "flepomin" else "fletcher-switch"
        self.formulas = sorted(FORMULAS, key=lambda formula: formula != own)
        self.iteration = 0
        self.h: Matrix | None = None  # None for a multiple of the first
        self.first = np.eye(self.n)[None]
        self.may_restart = False  # an update gave this direction
        self.is_telling = False  # and it is neither the last direction nor that of a restart

    def advance(self) -> None:
        point, rows = with_differences(self.points, self.peek())
        self.random = np.random.default_rng(self.at)  # every fork must shake alike
        if rows > self.n:
            self.seen |= {"differences"}
        if self.iteration == 0:
            if not point.has_gradient:
                raise Stop(NO_GRADIENT)
            self.begin(point)
        elif not np.isinf(point.x).any():  # an interpolation may divide by zero, and recover
            self.find_line(point)
            was_clear, self.search = self.search.clear, self.search.including(point)
            if self.is_telling and self.search.clear and not was_clear:
                self.count_check()
                self.guessing = False
            if len(self.search.points) == 4:
                self.require_forward(point)
        self.at += rows

    def find_line(self, point: Point) -> None:
        search = self.search
        if search.passes_through(point):
            if self.may_hide_a_turn(point) and self.choose((False, True)):
                self.turn(search.points[-1], point)
        elif not search.points:
            self.guess_diagonal(point)
        elif not search.clear:
            raise Stop(ROUNDING)
        else:
            self.turn(self.choose(self.ends(), first_that_fits=True), point)

    def guess_diagonal(self, point: Point) -> None:
        """A program that works in scaled variables has a first H that its first step shows."""
        start = self.search.start
        diagonal = -self.step(start, point) / self.shaken(start.g, start.dg)
        if np.isnan(diagonal[0]).any() and not (diagonal[0] <= 0).any():
            raise Stop("the first direction is not -g, and a zero in g hides the first H")
        if not (diagonal > 0).all() or not self.choose((False, True)):
            why = "the first direction is not -g"
            raise self.fault(why, point, "The test takes the first H to be diagonal.")
        self.settle("diagonal-h")
        self.first, self.iteration, self.guessing = diagonal[:, None] * np.eye(self.n), 0, True
        self.begin(start)

    def may_hide_a_turn(self, point: Point) -> bool:
        """Where digits are few, the next line may be too near this one to be told from it."""
        search = self.search
        if not search.clear or (len(search.points) > 1 and search.start.below(search.points[-1])):
            return False
        end = search.points[-1]
        step, blur = point.x - end.x, search.blur(point) + end.dx
        return length(blur) > 10 * LEAST_ERROR * length(step) and is_clear(step, blur)

    def ends(self) -> list[Point]:
        """Where the search may have ended, the likeliest first."""
        points, start = self.search.points, self.search.start
        if self.iteration == 1 and not any(each.has_gradient for each in points):
            raise Stop(NO_GRADIENT)
        lowest = min(points[::-1], key=lambda each: each.f)
        return [*{each.number: each for each in (lowest, *points[:-7:-1], start)}.values()]

    def turn(self, end: Point, point: Point) -> None:
        """Begin the next iteration at `end`, and require that its line goes through `point`."""
        self.require_forward(point)
        start, iteration = self.search.start, self.iteration
        # When f stalls, R tries once more from the unit matrix, and with its old gradient.
        stalled = abs(start.f - end.f) <= 1e-6 * (abs(end.f) + 1e-6) + start.df + end.df
        if stalled and self.choose((False, True), first_that_fits=True):
            end = end._replace(dx=end.dx + np.abs(end.x - start.x), g=start.g, dg=start.dg)
        if not end.has_gradient:
            raise Fault
        sigma = self.shaken(end.x - start.x, self.search.blur(end))
        gamma = self.shaken(end.g - start.g, start.dg + end.dg)
        trouble = not (dot(sigma, gamma) > 0).all() or not end.below(start)
        actions = ["update"] * (end.g is not start.g) + ["skipped-updates"] * trouble
        action = self.choose(actions + ["restarts"] * (trouble or self.may_restart))
        self.may_restart = self.is_telling = action == "update"
        if action == "update":
            shown = self.update(sigma, gamma, end, point)
            why = f"the update of H in iteration {iteration} is wrong"
            detail = (
                f"That iteration went from evaluation {start.number} to {end.number}, changing x by"
                f" sigma and g by gamma. {FORMULAS[str(self.rules['formula'])]} gives the new H."
            )
        else:
            if self.h is not None:  # or else the two are one
                self.settle(action)
            self.h = None if action == "restarts" else self.h
            shown, why, detail = {}, f"the direction after iteration {iteration} is wrong", ""
        self.begin(end)
        if not self.search.passes_through(point):
            raise self.fault(why, point, detail, shown)

    def update(self, sigma: Matrix, gamma: Matrix, end: Point, point: Point) -> Shown:
        self.follows("formula", self.formulas)
        g, dg = self.first[0] @ end.g, self.first[0] @ (end.dg + LEAST_ERROR * np.abs(end.g))
        rivals = Search(end, -g, dg), self.search
        self.is_telling = not any(rival.passes_through(point) for rival in rivals)
        if (h := self.h) is None:
            h = self.first_scale(sigma, gamma, end, point) * self.first
        sg, ghg = dot(sigma, gamma), dot(gamma, times(h, gamma))
        if sg[0] > ghg[0] > 0 and self.follows("sizing"):
            h, ghg = h * sg / ghg, sg
        new = updated(h, sigma, gamma, self.takes_bfgs((sg >= ghg).ravel().tolist()))
        self.h = self.shaken(new, NOISE * np.abs(h))
        names = "sigma", "gamma", "sigma.gamma", "gamma.H.gamma", "old H", "new H"
        return dict(zip(names, (each[0] for each in (sigma, gamma, sg, ghg, h, new)), strict=True))

    def takes_bfgs(self, switches: Iterable[bool]) -> bool:
        if self.rules["formula"] == "fletcher-switch":
            return self.choose(sorted(set(switches)))
        return self.rules["formula"] == "bfgs"

    def first_scale(self, sigma: Matrix, gamma: Matrix, end: Point, point: Point) -> Matrix:
        """The multiple of the first H that the first update started from."""
        scale, start = self.follows("scaled-h", SCALES), self.search.start
        if not scale:
            return np.ones((COPIES, 1, 1))
        if scale == "curvature":
            return dot(sigma, gamma) / dot(gamma, times(self.first, gamma))
        if scale == "first step":
            g = self.shaken(start.g, start.dg)
            return -dot(self.step(start, self.search.points[0]), g) / dot(g, times(self.first, g))
        # The new H is linear in the scale, so the next direction is a sum of two known vectors.
        self.guessing, self.is_telling, self.may_restart = True, False, False
        g, step = self.shaken(end.g, end.dg), self.step(end, point)
        a = times(square(sigma) / dot(sigma, gamma), g)
        b = times(updated(self.first, sigma, gamma, self.takes_bfgs((False, True))), g) - a
        share_of_a = dot(b, b) * dot(step, a) - dot(a, b) * dot(step, b)
        fitted = (dot(a, a) * dot(step, b) - dot(a, b) * dot(step, a)) / share_of_a
        if not (fitted > 0).all():
            raise Fault
        return fitted

    def begin(self, start: Point) -> None:
        g = self.shaken(start.g, start.dg)
        directions = -times(self.first if self.h is None else self.h, g)
        directions /= np.sqrt(dot(directions, directions)[:, 0])
        direction = directions[0]
        error = SPREADS * np.abs(directions - direction).max(0) + LEAST_ERROR * np.abs(direction)
        if not CLEAR * length(error) < 1:
            raise Stop(ROUNDING)
        self.search = Search(start, direction, error)
        self.iteration += 1

    def require_forward(self, point: Point) -> None:
        search = self.search
        steps = np.array([each.x for each in search.points]) - search.start.x
        g, direction = search.start.g, search.direction
        falls = direction @ g < -0.01 * length(g) * length(direction)
        if search.clear and falls and (steps @ direction <= 0).all():
            raise self.fault(f"iteration {self.iteration} searches uphill, along +Hg", point)

    def step(self, start: Point, end: Point) -> Matrix:
        return self.shaken(end.x - start.x, start.dx + end.dx)

    def shaken(self, values: Vector | Matrix, error: Vector | Matrix) -> Matrix:
        shakes = self.random.uniform(-1, 1, values.shape if values.ndim > 1 else (COPIES, self.n))
        shakes[0] = 0
        return values + shakes * (error + NOISE * np.abs(values))

    def fault(self, why: str, point: Point, detail: str = "", shown: Shown | None = None) -> Fault:
        step = point.x - self.search.start.x
        directions = {"direction of -Hg": self.search.direction, "yours": step / length(step)}
        return Fault(why, detail, (shown or {}) | directions)

    def state(self) -> Hashable:
        """Scales that are found in different ways may come to the same H."""
        h = self.rules.get("scaled-h") if self.h is None else self.h[0].astype(np.float32).tobytes()
        return self.rules.get("formula"), self.rules.get("sizing"), self.search.start.number, h

    def departures(self) -> list[str]:
        rules = super().departures()
        return [str(self.rules[name]) if name == "formula" else name for name in rules]

    def remarks(self) -> list[str]:
        remarks = ["The line search and the stopping test are not judged."]
        if "differences" in self.seen:
            remarks.append("The gradients were taken from the finite differences among the rows.")
        return remarks
