"""Whether the sweeps and the changes of direction are Powell's, whatever the line search."""

from collections.abc import Callable, Hashable
from itertools import pairwise, product

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.oracle.family.points import NOISE, Point, Points, Search, is_clear, length
from algol_port.oracle.family.reading import ROUNDING, Fault, Reading, Stop

Direction = tuple[Vector, Vector]  # with its error


def is_worth_changing(first: float, last: float, beyond: float, largest: float) -> bool:
    """Powell's test, from f before and after a sweep and as far again, and its largest fall."""
    rest, gain = first - last - largest, first - beyond
    return gain > 0 and 2 * (first - 2 * last + beyond) * rest * rest < largest * gain * gain


class PowellReading(Reading):
    listing, name, evidence, enough = "pow64", "Powell's method", "sweep", 1

    def __init__(self, points: Points) -> None:
        super().__init__(points)
        self.directions: list[Direction] = [(axis, 0 * axis) for axis in np.eye(self.n)]
        self.first_size = np.abs(points[0].x)
        self.dropped: tuple[int, ...] = ()  # the places of the latest directions to go
        self.at, self.last_end = self.at + 1, points[0]
        self.path = [points[0]]  # where this sweep's searches began; empty along a new direction
        self.search = self.line(points[0], 0)
        self.step = np.full(self.n, np.inf)  # the last sweep's
        self.sweeps, self.decision = 0, ""
        self.was_certain = False  # the digits settled the last decision, and it is yet to be seen

    def advance(self) -> None:
        point = self.peek()
        searched, last = len(self.search.points) > 1, len(self.path) == self.n
        if self.search.passes_through(point):
            # The point beyond a sweep is on its last line too, if no other search has moved.
            if searched and last and self.may_be_beyond(point) and self.choose((False, True)):
                self.end_sweep(point)
        elif not self.sweeps and not self.search.clear and self.choose((False, True)):
            self.search = self.other_direction(self.search.start, point)
        elif not searched:
            raise self.fault(point, len(self.path) - 1, self.search.start)
        elif last:
            self.end_sweep(point)
        else:
            self.next_search(point)
        if self.search.passes_through(point):
            self.search = self.search.including(point)
        self.at += 1

    def line(self, start: Point, place: int) -> Search:
        """A program that measures x from its first point keeps the rounding of that point."""
        return Search(start, *self.directions[place], reach=self.first_size)

    def other_direction(self, start: Point, point: Point) -> Search:
        """The first sweep need not be along the axes, but only the second can confirm that."""
        self.settle("other-directions")
        self.guessing = True
        return Search(start, point.x - start.x, self.line(start, 0).blur(point))

    def end(self, fits: Callable[[Point], bool] = lambda end: True) -> Point | None:
        """Where the search ended, as the next row shows. Its error covers any that tie with it."""
        search = self.search
        rounding = NOISE * search.reach
        points = [each for each in (search.start, *search.points) if not search.start.below(each)]
        ends: list[Point] = []
        for each in sorted(points, key=lambda each: each.f):
            if ends and ends[0].below(each):
                break
            if fits(each := each._replace(dx=each.dx + rounding)):
                ends.append(each)
        if not ends:
            return None
        dx = np.max([np.abs(each.x - ends[0].x) + each.dx for each in ends], axis=0)
        return ends[0]._replace(dx=dx, df=ends[-1].f - ends[0].f + ends[-1].df)

    def next_search(self, point: Point) -> None:
        place = len(self.path)
        end = self.end(lambda end: self.line(end, place).passes_through(point))
        if end is not None:
            search = self.line(end, place)
        elif not self.sweeps and self.choose((False, True)):
            search = self.other_direction(self.lowest(), point)
        else:
            raise self.fault(point, place, self.lowest())
        if self.was_certain and not self.guessing:
            self.count_check()  # a whole search has borne out what the last sweep decided
        self.was_certain = False
        self.keep_direction()
        self.search, self.path = search, [*self.path, search.start]

    def keep_direction(self) -> None:
        self.directions = self.directions.copy()
        self.directions[len(self.path) - 1] = self.search.direction, self.search.error

    def lowest(self) -> Point:
        return self.end() or self.search.start

    def is_beyond(self, origin: Point, end: Point, point: Point) -> bool:
        error = self.search.blur(point) + 2 * end.dx + origin.dx
        return bool((np.abs(2 * end.x - origin.x - point.x) <= error).all())

    def may_be_beyond(self, point: Point) -> bool:
        origins, end = (self.path[0], self.last_end), self.lowest()
        return any(self.is_beyond(origin, end, point) for origin in origins)

    def end_sweep(self, point: Point) -> None:
        origin = self.path[0]
        if origin.number != self.last_end.number and self.follows("step-from-last-sweep"):
            origin = self.last_end
        fitting = self.end(lambda end: self.is_beyond(origin, end, point))
        end = fitting or self.lowest()
        step, error = end.x - origin.x, end.dx + origin.dx
        if not is_clear(step, error):
            raise Stop(ROUNDING)
        if not fitting:
            why = f"sweep {self.sweeps + 1} is over, so it should be as far again along that step"
            raise Fault(why, shown={"yours": point.x, "expected": end.x + step})
        self.keep_direction()
        self.sweeps += 1
        self.guessing &= self.sweeps < 2
        self.step, self.last_end = step, end
        if (place := self.direction_to_drop(end, point)) is None:
            self.path, self.search = [end], self.line(end, 0)
            return
        kept = self.directions[:place] + self.directions[place + 1 :]
        if place < self.n - 2 and self.follows("last-fills-gap"):
            kept.insert(place, kept.pop())
        self.directions, self.dropped = [*kept, (step, error)], (*self.dropped[-self.n :], place)
        self.path, self.search = [], self.line(end, -1)
        self.seen |= {"change"}

    def direction_to_drop(self, end: Point, beyond: Point) -> int | None:
        path = [*self.path, end]
        falls = [before.f - after.f for before, after in pairwise(path)]
        doubt = 2 * max(each.df + NOISE * abs(each.f) for each in path)
        values = path[0].f, end.f, beyond.f, max(falls)
        doubts = doubt, doubt, doubt + beyond.df, doubt
        corners = product(*((f - df, f + df) for f, df in zip(values, doubts, strict=True)))
        outcomes = {is_worth_changing(*corner) for corner in corners}
        if not np.isfinite(values[0]):
            raise Stop("f is not finite where a sweep starts")
        self.decision = (
            f"Sweep {self.sweeps} took f from {values[0]:.6g} to {values[1]:.6g}, and as far again"
            f" f is {values[2]:.6g}. By Powell's test, "
        )
        self.was_certain = len(outcomes) == 1
        self.seen |= set() if self.was_certain else {"doubt"}
        if not self.choose(sorted(outcomes)):
            self.decision += "the directions stay."
            return None
        place = self.choose([i for i, fall in enumerate(falls) if not fall < values[3] - 2 * doubt])
        self.decision += (
            f"its step is searched and becomes the last direction. Direction {place + 1} goes, as"
            f" it gave the largest fall, {falls[place]:.6g}."
        )
        return place

    def fault(self, point: Point, place: int, start: Point) -> Stop:
        step, direction = point.x - start.x, self.directions[place][0]
        if place <= 0 and (step > 20 * np.abs(self.step)).all():
            return Stop("the program has converged and starts again nearby, as with ICON = 2")
        line = f"direction {place + 1}" if place >= 0 else "the new direction"
        why = f"it should lie along {line} from evaluation {start.number}"
        shown = {"expected direction": direction / length(direction), "yours": step / length(step)}
        return Fault(why, self.decision, shown)

    def state(self) -> Hashable:
        return frozenset(self.rules.items()), self.sweeps, len(self.path), self.dropped

    def remarks(self) -> list[str]:
        untested = ["It never changed a direction, so that step is untested."]
        remarks = ["The line search and the stopping test are not judged."]
        doubt = ["Where rounding left Powell's test open, either outcome was allowed."]
        return remarks + untested * ("change" not in self.seen) + doubt * ("doubt" in self.seen)
