"""The particulars of a miss: both points, its kind, and where the listing stood."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.oracle import decisions
from algol_port.oracle.decisions import Stretch
from algol_port.oracle.finding import GRADUAL, Finding, Miss
from algol_port.oracle.verdict import Difference
from algol_port.traces.trace import Trace

SINGLE = 2.0**-20  # a few roundings in single precision, or one in the seventh digit
TINY = 0.01  # drift is no more than this share of the step


def describe(found: Finding, miss: Miss, corrections: list[str]) -> tuple[Difference, list[str]]:
    """The difference, and any remarks on it."""
    trace, index, expected = miss.replay.trace, found.followed, miss.expected
    before, *rest = trace.rows(index - 1, 2)[:, : trace.layout.n]
    x = rest[0] if rest else None
    notes = []
    if x is None:
        kind = "stops early"
        if trace.may_be_cut:
            notes.append(f"Line {trace.line(index - 1)} has no line ending: was the file cut off?")
    elif expected is None:
        kind = "runs on"
        if result := miss.replay.run(lambda index, x: None):
            notes.append(f"The reference ends after {index} evaluations: {result.message}.")
    elif _is_drift(trace, found, expected):
        kind = "rounding drift"
    else:
        kind = "different step"
        notes += _shape_of_step(before, x, expected)

    since = _start_of_stretch(index, trace)
    if (stretch := _in_listing(index, since, miss)) is None:
        stretch = Stretch()
        notes.append("No listing takes this path, so there is no line to show.")
    listing, line, label = stretch.place or (None, None, None)
    difference = Difference(
        evaluation=index + 1,
        kind=kind,
        file_line=trace.line(index),
        x=None if x is None else x.tolist(),
        expected=None if expected is None else expected.tolist(),
        tolerance=_tolerance(x, miss),
        listing=listing,
        line=line,
        label=label or None,
        since=since + 1,
        labels=list(stretch.labels),
        decisions=list(stretch.decisions),
        corrections=corrections,
    )
    return difference, notes


def _is_drift(trace: Trace, found: Finding, expected: Vector) -> bool:
    """A tiny gap that grew gradually, or came of short numbers. A clean jump is neither."""
    before, x = trace.rows(found.followed - 1, 2)[:, : len(expected)]
    gap, step = np.abs(x - expected).max(), np.abs(expected - before).max()
    in_double = trace.precision.whole.all() and (x.astype(np.float32) != x).any()
    single = 0.0 if in_double else SINGLE * np.abs([before, expected]).max()
    return bool(gap <= TINY * step and gap <= max(single, GRADUAL * found.gap))


def _shape_of_step(before: Vector, x: Vector, expected: Vector) -> list[str]:
    """A step along the right line points to a wrong sign or factor, not to a wrong direction."""
    yours, wanted = x - before, expected - before
    if not yours.any():
        return ["Your program evaluates the point before again."]
    ratio = yours @ wanted / (wanted @ wanted)
    if len(x) > 1 and np.abs(yours - ratio * wanted).max() <= 1e-3 * np.abs(yours - wanted).max():
        return [f"Your step from the point before is {ratio:.6g} times the reference's, in line."]
    return []


def _tolerance(x: Vector | None, miss: Miss) -> float:
    """That of the coordinate which is furthest out."""
    if x is None or miss.expected is None:
        return 0.0
    return float(miss.tolerance[np.argmax(np.abs(x - miss.expected) - miss.tolerance)])


def _start_of_stretch(index: int, trace: Trace) -> int:
    """An inner minimisation starts by repeating a point. What was decided lies before that."""
    last_two = trace.rows(max(index - 2, 0), 2)[:, : trace.layout.n]
    return index - 2 if index >= 2 and np.array_equal(*last_two) else index - 1


def _in_listing(index: int, since: int, miss: Miss) -> Stretch | None:
    """A corrected run has a place in the listing only while the listing does the same."""
    replay = replace(miss.replay, options=miss.replay.options | {"corrections": ()})
    with suppress(ValueError):  # a method, an option or a size that the faithful version lacks
        stretch = decisions.leading_to(index, since, replay)
        if stretch.point is None or miss.expected is None:
            ends_here = miss.replay.version != "corrected" and stretch.point is miss.expected
            return stretch if ends_here else None
        if np.array_equal(stretch.point, miss.expected):
            return stretch
    return None
