"""The settings of a replay: those given, those the file saved or shows, and the defaults."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from algol_port.core.methods import METHODS, OVER_EITHER_INNER, VERSIONS, uses_derivatives
from algol_port.core.names import choose
from algol_port.oracle.replay import Replay
from algol_port.solving.options import resolve
from algol_port.traces.trace import Saved, Trace

LIMITS = ("colimit", "maxit", "limit", "maxfev")
NO_LIMIT = 10**15


def prepare(
    trace: Trace, method: str, version: str | None, options: Mapping[str, Any] | None
) -> Replay:
    """What is inferred goes into the trace's notes."""
    if not isinstance(options, Mapping | None):
        raise ValueError(f"options must be a dict, not {options!r}")
    given = {str(name).lower(): v for name, v in (options or {}).items() if v is not None}
    saved = _saved_for(trace, method)
    if version is None:
        version = "corrected" if "corrections" in given else saved.version or "faithful"
    version = choose(version, VERSIONS, "version")
    if version == "faithful" and not METHODS[method].listings:
        version = "idiomatic"
    kept = {name: value for name, value in saved.options.items() if value is not None}
    if version != saved.version:
        kept.pop("corrections", None)
    given = kept | given
    replay = Replay(trace, method, version, _shown_by(trace, method, given) | given)
    try:
        in_full(replay)
    except ValueError as error:
        whose = " (counting the settings saved in the file)" if kept else ""
        raise ValueError(f"{error}{whose}") from None
    _require_columns(replay)
    return replay


def in_full(replay: Replay) -> dict[str, Any]:
    layout = replay.trace.layout
    return resolve(replay.method, replay.version, layout.n, len(layout.equality), replay.options)


def default_limits(replay: Replay) -> dict[str, int]:
    """The limits that nobody has set."""
    full = in_full(replay)
    return {name: full[name] for name in LIMITS if name in full and name not in replay.options}


def without_default_limits(replay: Replay) -> Replay:
    return replace(replay, options=replay.options | dict.fromkeys(default_limits(replay), NO_LIMIT))


def _saved_for(trace: Trace, method: str) -> Saved:
    if trace.saved.method in (None, method):
        return trace.saved
    trace.notes.append(
        f"The file says it is a run of {trace.saved.method}: its settings were not used."
    )
    return Saved()


def _shown_by(trace: Trace, method: str, given: dict[str, Any]) -> dict[str, Any]:
    if method in OVER_EITHER_INNER and "inner" not in given and not trace.layout.derivatives:
        trace.notes.append("The trace has no gradients, so inner=pow64 was assumed.")
        return {"inner": "pow64"}
    if method == "simplex" and "stl" not in given and (steps := _first_steps(trace)):
        shown = ",".join(f"{step:.10g}" for step in steps)
        trace.notes.append(f"The first {len(steps) + 1} points show stl={shown}, which was used.")
        return {"stl": steps}
    return {}


def _first_steps(trace: Trace) -> list[float] | None:
    """SIMPLEX's steps, if the first points are a start and a step along each axis, and not 1."""
    n = trace.layout.n
    points = trace.rows(0, n + 1)[:, :n]
    if not (np.isfinite(points).all() and np.array_equal(points[1:] != points[0], np.eye(n))):
        return None
    steps = list(map(_shortest_step, points[0].tolist(), points[1:].diagonal().tolist()))
    return None if set(steps) == {1.0} else steps


def _shortest_step(start: float, end: float) -> float:
    """The difference may not be what the program added: −1.2 + 0.1 is not 0.1 from −1.2."""
    rounded = (float(f"{end - start:.{digits}g}") for digits in range(1, 18))
    return next((step for step in rounded if start + step == end), end - start)


def _require_columns(replay: Replay) -> None:
    layout, method, trace = replay.trace.layout, replay.method, replay.trace
    start = f"line {line}: " if (line := trace.line(0)) else ""
    if uses_derivatives(method, in_full(replay).get("inner")) and not layout.derivatives:
        cure = "add the columns g1, g2, ..." if line else "give the Recorder a jac"
        raise ValueError(f"{start}{method} needs the gradient at each point: {cure}")
    if layout.equality and not METHODS[method].constrained:
        raise ValueError(f"{start}the trace has constraints, and {method} takes none")
    if not np.isfinite(trace.rows(0, 1)[0, : layout.n]).all():
        raise ValueError(f"{start}the starting point is not finite")
    if METHODS[method].constrained and not layout.equality:
        trace.notes.append("The trace has no constraints: their columns are c1, h2 and so on.")
