"""Settings that nobody gave, worked out from the rows."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from algol_port.core.arrays import Matrix, Vector
from algol_port.oracle.finding import Finding
from algol_port.oracle.judge import judge
from algol_port.oracle.replay import PILED_UP, Replay
from algol_port.oracle.settings import STARTING, assignments, in_full, shaping
from algol_port.traces.trace import Trace

FIRST_ROWS = 200  # nothing is inferred from a later row
ACCURACIES = [float(f"1e-{power}") for power in range(1, 13)]
SECANT_STEPS = 12


def with_first_steps(given: Replay) -> Iterator[Replay]:
    """SIMPLEX and POW64 open with a step along each axis, whose length is a setting."""
    settings, trace = in_full(given), given.trace
    if settings.get("stl") is not None and "stl" not in given.options:
        steps = _first_steps(trace, trace.layout.n + 1, from_start=True)
        if steps is not None and not np.array_equal(steps, settings["stl"]):
            shown = ",".join(f"{step:.10g}" for step in steps)
            note = f"The first {len(steps) + 1} points show stl={shown}, which was used."
            yield given.having({"stl": steps}, note)
    elif "escale" in shaping(given):
        steps = _first_steps(trace, FIRST_ROWS, from_start=False)
        if steps is not None and (steps > 0).all():
            yield from _with_products(given, 10 * steps)


def _first_steps(trace: Trace, count: int, from_start: bool) -> Vector | None:
    """The first move of each variable, if they start to move one at a time and in order."""
    n = trace.layout.n
    rows = trace.rows(0, count)
    points, units = rows[:, :n], trace.precision.units(rows)[:, :n]
    moved = points != points[0]
    first, axes = moved.argmax(axis=0), np.arange(n)
    in_order = (np.diff(first, prepend=0) > 0).all() and np.isfinite(points[: first[-1] + 1]).all()
    if not in_order or (from_start and moved.sum() != n):
        return None
    slack = (units[0] + units[first, axes]) / 2
    return np.array(list(map(_shortest_step, points[0], points[first, axes], slack)))


def _shortest_step(start: float, end: float, slack: float) -> float:
    """The difference may not be what the program added: −1.2 + 0.1 is not 0.1 from −1.2."""
    fitting = (step for step in _roundings(end - start) if abs(start + step - end) <= slack)
    return next(fitting, end - start)


def _roundings(value: float) -> list[float]:
    return [float(f"{value:.{digits}g}") for digits in range(1, 18)]


def _with_products(given: Replay, products: Vector) -> Iterator[Replay]:
    """POW64's first steps show only e times escale. Later rows choose among the usual e."""
    settings = in_full(given)
    if np.allclose(products, settings["e"] * settings["escale"], rtol=1e-9, atol=0):
        return

    def split(e: Any) -> Replay:
        options = {"e": e, "escale": _roundings(products[0] / np.ravel(e)[0])[11]}
        known = {name: value for name, value in options.items() if name not in given.options}
        note = f"The first steps show e times escale, so {assignments(known)} was used."
        guess = " That e fits best among the powers of ten." if "e" in known else ""
        return given.having(known, note + guess)

    if given.options.keys() & {"e", "inner_eps"}:
        yield split(settings["e"])
    else:
        shape = products / products.min()
        yield max((split(e * shape) for e in ACCURACIES), key=_reach)


def _reach(replay: Replay) -> tuple[int, float]:
    """A rough measure of fit, from one replay: the rows that it nearly meets, and how nearly."""
    count, gap, before = 0, 0.0, np.zeros(replay.trace.layout.n)
    for asked, row in islice(zip_longest(replay.points(), replay.trace.points()), FIRST_ROWS):
        if asked is None or row is None:
            return count, -gap
        x, unit = row
        if not (np.abs(asked - x) <= 2 * unit + 0.01 * np.abs(x - before).max()).all():
            return count, -gap
        count, gap, before = count + 1, max(gap, np.abs(asked - x).max()), x
    return count + 1, -gap


def fitted(replay: Replay, found: Finding) -> tuple[dict[str, float], Finding] | None:
    """Settings that take the reference past its misses, one for each, and the finding with them.

    One number can always be made to meet one row, so further rows must bear each of them out.
    """
    first, options = found.followed, dict[str, float]()
    while (miss := found.miss) and miss.expected is not None:
        if (index := found.followed) >= min(FIRST_ROWS, len(replay.trace)):
            break
        x = replay.trace.rows(index, 1)[0, : len(miss.expected)]
        shaken = replace(replay, noise=found.noise)
        slack = 2 * miss.tolerance.max() + PILED_UP * np.abs(x).max()
        path, attempts = shaken.first_points(index + 1), []
        for name in shaping(replay):
            with suppress(ValueError):  # the option cannot have that value
                if (value := _solve(shaken, name, path, x, slack)) is not None:
                    attempts.append((judge(having(replay, {name: value})), name, value))
        better = [each for each in attempts if each[0].followed > found.followed]
        if not better:
            break
        found, name, options[name] = max(better, key=lambda each: each[0].merit)
        replay = having(replay, {name: options[name]})
    enough = min(first + 4 * len(options), len(replay.trace))
    return (options, found) if options and found.vouched >= enough else None


def is_adopted(options: dict[str, float], found: Finding) -> bool:
    """A starting value is the user's to choose. Another factor may be a slip."""
    return found.miss is None and options.keys() <= set(STARTING)


def having(replay: Replay, options: dict[str, float]) -> Replay:
    """Here one number stands for that multiple of the unit matrix."""
    n = replay.trace.layout.n
    whole = {name: value * np.eye(n) if name == "h" else value for name, value in options.items()}
    return replay.having(whole)


def _solve(replay: Replay, name: str, path: Matrix, x: Vector, slack: float) -> float | None:
    """The shortest value that moves the last point of `path`, and no other, to `x`. By secants."""
    default = in_full(replay)[name]
    old = 1.0 if default is None else float(np.ravel(default)[0])
    before, value = path[-1], 0.9 * old or 0.1
    for _ in range(SECANT_STEPS):
        other = having(replay, {name: value}).first_points(len(path))
        if other.shape != path.shape or not np.abs(other - path)[:-1].max() <= slack:
            return None
        slope = ((asked := other[-1]) - before) / (value - old)
        if np.abs(asked - x).max() <= slack:
            leeway = slack / np.abs(slope).max()
            near = (each for each in _roundings(value) if abs(each - value) <= leeway)
            return next(near) if abs(value) > leeway else None
        change = float(slope @ (x - asked) / (slope @ slope))
        if not np.abs(asked + change * slope - x).max() < 0.9 * np.abs(asked - x).max():
            return None
        old, before, value = value, asked, value + change
        if value <= 0 and name != "theta":
            value = old / 10
    return None
