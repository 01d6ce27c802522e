"""A recording laid out for the stepper's page: its variables, its picture and its data."""

import math
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from algol_port import listings
from algol_port.core.methods import METHODS
from algol_port.edition import code
from algol_port.edition.alignment import Row
from algol_port.edition.code import Line
from algol_port.edition.guide import fields
from algol_port.edition.stepper.maps import HEIGHT, WIDTH, Point, atlas, is_drawable
from algol_port.edition.stepper.recording import Recording, Slot, Value, Visit, record
from algol_port.plotting.landscape import Window
from algol_port.problems import get_problem

# What a guide's `shows` may name, and the pairs of variables that the stepper draws it from.
SHAPES: dict[str, list[tuple[str, str]]] = {
    "simplex": [("P[0,1]", "P[0,2]"), ("P[1,1]", "P[1,2]"), ("P[2,1]", "P[2,2]")],
    "directions": [("X[1,1]", "X[2,1]"), ("W[3]", "W[4]"), ("W[5]", "W[6]")],
    "metric": [("X[1]", "X[2]"), ("H[1]", "H[2]"), ("H[2]", "H[3]")],
    "path": [],
}
DIGITS = 8  # two more than the stepper shows, which keeps a recording small
MOST_LISTED = 8


class Playback:
    def __init__(self, recording: Recording, title: str, window: Window | None = None) -> None:
        self.recording, self.title = recording, title
        self.atlas = atlas(recording, window)
        self.size = len(recording.result.x)
        slots = dict.fromkeys(slot for step in recording.steps for slot in step.changes)
        self.slots = {slot: number for number, slot in enumerate(slots)}

        innermost = METHODS[recording.method].listings[-1]
        named = {str(slot): slot for slot in slots if slot.listing == innermost}
        shape = fields(recording.method)["run"].get("shows", "path")
        came_so_far = all(name in named for pair in SHAPES[shape] for name in pair)
        self.shape = shape if self.size == 2 and came_so_far else "path"
        self.drawn = [(named[a], named[b]) for a, b in SHAPES[self.shape]]

    @property
    def conditions(self) -> str:
        """The start, and the settings that were given."""
        given = self.recording.arguments
        settings = {**(given.get("options") or {}), "tol": given.get("tol")}
        words = [f"from {_written(np.ravel(given['x0']))}"]
        words += [f"{k.upper()} = {_written(v)}" for k, v in settings.items() if v is not None]
        if given.get("arithmetic", "double").lower() != "double":
            words.append("in the arithmetic of the ICL 1900")
        return ", ".join(words)

    @property
    def ending(self) -> str:
        result = self.recording.result
        count = f"{result.nfev:,} evaluation{'s' * (result.nfev != 1)}"
        found = f", with f = {_written(result.fun)}" if math.isfinite(result.fun) else ""
        return f"The recording ends after {count}{found}: {result.message}."

    def edits(self, listing: str, row: Row) -> list[tuple[bool, Line, list[Line]]]:
        """Her recovered statements here: whether each replaces the row, its Algol and its port."""
        found = []
        for edit in listings.edits(listing, self.recording.recovered):
            if edit.line == row.number:
                line = code.algol(edit.algol)[0].marked(edit.algol, "recovered")
                port = code.python(edit.python) if edit.python else []
                found.append((edit.replaces, line._replace(indent=row.algol.indent), port))
        return found

    def variables(self, listing: str) -> dict[str, list[Slot]]:
        found: dict[str, list[Slot]] = {}
        for slot in self.slots:
            if slot.listing == listing:
                found.setdefault(slot.name, []).append(slot)
        return {name: sorted(slots) for name, slots in found.items()}

    @property
    def tried(self) -> list[Point]:
        return self._points(self.recording.evaluations)

    @property
    def path(self) -> list[Point]:
        return self._points([*self.recording.evaluations[:1], *self.recording.iterates])

    def _points(self, visits: Iterable[Visit]) -> list[Point]:
        return list(filter(is_drawable, map(self.atlas.point, visits)))

    @property
    def simplices(self) -> list[list[Any]]:
        """The simplex at the end of each iteration, if the method has one."""
        ends = {visit.step for visit in self.recording.iterates if self.shape == "simplex"}
        values: dict[Slot, Any] = {}
        found = []
        for number, step in enumerate(self.recording.steps):
            values |= step.changes
            if number in ends:
                found.append([(values[a], values[b]) for a, b in self.drawn])
        return [corners for corners in found if all(map(is_drawable, corners))]

    @property
    def data(self) -> dict[str, Any]:
        """What static/stepper.js plays. A step is a listing, a line, then slots and new values."""
        run, names = self.recording, METHODS[self.recording.method].listings
        # A close-up far from the origin needs more digits, or its points would fall together.
        sides = np.reshape(self.atlas.maps[-1].window, (2, 2))
        depth = (np.abs(sides).max(axis=1) / np.ptp(sides, axis=1)).max()
        digits = max(DIGITS, 4 + math.ceil(math.log10(depth)))

        def short(value: Value) -> Value:
            return float(f"{value:.{digits}g}") if isinstance(value, float) else value

        def visits(each: list[Visit]) -> list[list[Value]]:
            rows = ((v.step, *self.atlas.point(v), v.nfev, v.f, v.maxcv or 0) for v in each)
            return [[*map(short, row)] for row in rows]

        steps = []
        for step in run.steps:
            changes = [n for s, new in step.changes.items() for n in (self.slots[s], short(new))]
            steps.append([names.index(step.listing), step.line, *changes])
        return {
            "listings": names,
            "variables": self.size,
            "steps": steps,
            "evaluations": visits(run.evaluations),
            "iterates": visits(run.iterates),
            "nfev": run.result.nfev,
            "shape": self.shape,
            "drawn": [[self.slots[a], self.slots[b]] for a, b in self.drawn],
            "windows": [each.window for each in self.atlas.maps],
            "size": [WIDTH, HEIGHT],
        }


@cache
def example(method: str) -> Playback:
    """The run that the method's guide asks for."""
    run = fields(method)["run"]
    problem = get_problem(run["problem"])
    recording = record({**problem.arguments, "method": method, "options": run.get("options")})
    return Playback(recording, problem.title.replace("'", "’"), Window(*run["window"]))


def _written(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, set | frozenset):
        value = sorted(value)
    if np.ndim(value):
        shown = [*map(_written, value[:MOST_LISTED]), *["…"][: len(value) > MOST_LISTED]]
        return f"({', '.join(shown)})"
    return f"{float(value):.8g}".replace("-", "−")
