"""A recording laid out for the stepper's page: its variables, its picture and its data."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from algol_port.core.methods import METHODS
from algol_port.edition.guide import fields
from algol_port.edition.landscape import HEIGHT, WIDTH, Map, Window, maps
from algol_port.edition.recording import Recording, Slot, Value, record

# What a guide's `shows` may name, and the pairs of variables that the stepper draws it from.
SHAPES: dict[str, list[tuple[str, str]]] = {
    "simplex": [("P[0,1]", "P[0,2]"), ("P[1,1]", "P[1,2]"), ("P[2,1]", "P[2,2]")],
    "directions": [("X[1,1]", "X[2,1]"), ("W[3]", "W[4]"), ("W[5]", "W[6]")],
    "metric": [("X[1]", "X[2]"), ("H[1]", "H[2]"), ("H[2]", "H[3]")],
    "path": [],
}


@dataclass(frozen=True)
class Playback:
    recording: Recording
    maps: list[Map]
    slots: dict[Slot, int]  # their numbers, in the order in which they first get a value
    shape: str
    drawn: list[tuple[Slot, Slot]]

    def variables(self, listing: str) -> dict[str, list[Slot]]:
        found: dict[str, list[Slot]] = {}
        for slot in self.slots:
            if slot.listing == listing:
                found.setdefault(slot.name, []).append(slot)
        return {name: sorted(slots) for name, slots in found.items()}

    @property
    def tried(self) -> list[tuple[float, float]]:
        return [(visit.x1, visit.x2) for visit in self.recording.evaluations]

    @property
    def path(self) -> list[tuple[float, float]]:
        return [self.tried[0], *((visit.x1, visit.x2) for visit in self.recording.iterates)]

    @property
    def simplices(self) -> list[list[tuple[Value, Value]]]:
        """The simplex at the end of each iteration, if the method has one."""
        ends = {visit.step for visit in self.recording.iterates if self.shape == "simplex"}
        values: dict[Slot, Value] = {}
        found = []
        for number, step in enumerate(self.recording.steps):
            values |= step.changes
            if number in ends:
                found.append([(values[a], values[b]) for a, b in self.drawn])
        return found

    @property
    def data(self) -> dict[str, Any]:
        """What static/stepper.js plays. A step is a listing, a line, then slots and new values."""
        run = self.recording
        listings = list(dict.fromkeys(step.listing for step in run.steps))
        steps = []
        for step in run.steps:
            changes = [n for s, value in step.changes.items() for n in (self.slots[s], _cut(value))]
            steps.append([listings.index(step.listing), step.line, *changes])
        return {
            "listings": listings,
            "steps": steps,
            "evaluations": [[*map(_cut, visit)] for visit in run.evaluations],
            "iterates": [[*map(_cut, visit)] for visit in run.iterates],
            "shape": self.shape,
            "drawn": [[self.slots[a], self.slots[b]] for a, b in self.drawn],
            "windows": [each.window for each in self.maps],
            "size": [WIDTH, HEIGHT],
        }


@cache
def playback(method: str) -> Playback:
    run, recording = fields(method)["run"], record(method)
    slots = dict.fromkeys(slot for step in recording.steps for slot in step.changes)
    named = {str(slot): slot for slot in slots if slot.listing == METHODS[method].listings[-1]}
    shape = run.get("shows", "path")
    return Playback(
        recording=recording,
        maps=maps(recording.problem, Window(*run["window"])),
        slots={slot: number for number, slot in enumerate(slots)},
        shape=shape,
        drawn=[(named[a], named[b]) for a, b in SHAPES[shape]],
    )


def _cut(value: Value) -> Value:
    """Two digits more than the stepper shows, which keeps a recording small."""
    return float(f"{value:.8g}") if isinstance(value, float) else value
