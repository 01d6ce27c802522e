"""`plot`: runs side by side, as paths over the contours and as f against evaluations."""

import io
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from algol_port.core.arrays import Vector
from algol_port.core.evaluator import NEARLY_FEASIBLE
from algol_port.plotting.courses import Course, course_of, names_of, shared_problem, traced
from algol_port.plotting.landscape import FARTHEST, Landscape, baseline, sample, window_around
from algol_port.result import Result

# Okabe and Ito's colours, and dashes, so that a run shows through another that it repeats.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
DASHES = ("-", "--", "-.", ":")
CONTOUR, WALL, OUTSIDE = "#aab4bd", "#3b444b", "#e4e0d8"
START: dict[str, Any] = {"marker": "o", "markersize": 8, "markerfacecolor": "white", "ls": ""}
ANSWER: dict[str, Any] = {"marker": "*", "markersize": 13, "markeredgecolor": "white", "ls": ""}
TRIAL: dict[str, Any] = {"marker": ".", "markersize": 6, "alpha": 0.35, "mew": 0, "ls": ""}
GRID = 160

Runs = list[tuple[Course, dict[str, Any]]]  # each with the style of its line


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only once pyplot has been used."""
        png = io.BytesIO()
        self.savefig(png, format="png")
        return png.getvalue()


def plot(*results: Result, labels: Sequence[str] | None = None, evaluate: bool = True) -> Figure:
    """Draw the convergence of these runs and, in one or two variables, their paths.

    It calls your functions again: for the contours, and to repeat a run that kept no trace. With
    `evaluate=False`, or for a result that was pickled, it draws only what the result holds.
    """
    if not results or not all(isinstance(each, Result) for each in results):
        raise ValueError("plot takes one or more results of minimize, as in plot(a, b)")
    labels = [labels] if isinstance(labels, str) else labels or names_of(results)
    if len(labels) != len(results):
        raise ValueError(f"plot needs a label for each result: {len(results)}, not {len(labels)}")
    results = tuple(map(traced, results)) if evaluate else results
    styles = ({"color": c, "ls": d} for c, d in zip(cycle(COLOURS), cycle(DASHES)))
    runs: Runs = list(zip(map(course_of, results), styles, strict=False))

    mapped = {len(each.x) for each in results} in ({1}, {2})
    violated = any((course.maxcv > 0).any() for course, _ in runs)
    size = (10.5 if mapped else 8, 5.2 + 0.22 * len(runs))
    figure = Picture(figsize=size, layout="constrained")
    rows: Any = [["map"] * mapped + [name] for name in ["f", "f"] + ["violation"] * violated]
    panels = figure.subplot_mosaic(rows)
    _convergence(panels["f"], runs)
    if violated:
        panels["violation"].sharex(panels["f"])
        _falling(panels["violation"], runs, [course.maxcv for course, _ in runs], "violation")
    if mapped:
        _map(panels["map"], runs, shared_problem(results) if evaluate else None)

    lines = [Line2D([], [], **style) for _, style in runs]
    texts = [f"{label}: {_outcome(each)}" for label, each in zip(labels, results, strict=True)]
    legend = figure.legend(lines, texts, loc="outside lower center", frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


def _outcome(result: Result) -> str:
    count = f"{result.nfev:,} evaluation{'s' * (result.nfev != 1)}"
    failure = "" if result.success else f"; no success ({result.ending})"
    return f"f = {result.fun:.9g} after {count}{failure}"


def _convergence(axes: Axes, runs: Runs) -> None:
    ends = [(max(each.maxcv[-1], NEARLY_FEASIBLE), each.f[-1]) for each, _ in runs]
    _, best = min((end for end in ends if np.isfinite(end).all()), default=(0.0, 0.0))
    values = np.concatenate([course.f for course, _ in runs])
    base = best if (values < 0).any() else baseline(np.fmax.reduce(values), best)
    if not any(len(course.trials) or len(course.f) > 2 for course, _ in runs):
        axes.set_title("Only the answer was kept: run with trace=True", fontsize="medium")
    name = "|f − best answer|" if base or (values < 0).any() else "f"
    _falling(axes, runs, [np.abs(course.f - base) for course, _ in runs], name)


def _falling(axes: Axes, runs: Runs, heights: list[Vector], name: str) -> None:
    """Heights against evaluations, on a logarithmic scale with a place for zero at its foot."""
    heights = [np.where(each < FARTHEST, each, np.nan) for each in heights]
    everything = np.concatenate(heights)
    powers = np.log10(everything[everything > 1 / FARTHEST])
    low, high = (np.floor(powers.min()), np.ceil(powers.max())) if powers.size else (0, 0)
    stride = (high - low) // (3 if name == "violation" else 8) + 1
    ticks = np.arange(high, low - stride, -stride)
    if (everything <= 1 / FARTHEST).any():
        axes.set_yscale("symlog", linthresh=10 ** ticks[-1], linscale=0.9 * stride)
        axes.set_yticks([0, *10**ticks])
        axes.set_ylim(-0.25 * 10 ** ticks[-1], 10 ** (high + stride / 4))
    else:
        axes.set_yscale("log")
        axes.set_ylim(10 ** (low - stride / 4), 10 ** (high + stride / 4))
    for (course, style), each in zip(runs, heights, strict=True):
        axes.plot(course.nfev, each, marker=".", markersize=5 * (len(each) < 80), **style)
        axes.plot(course.nfev[-1], each[-1], color=style["color"], **ANSWER)
    last = max(course.nfev[-1] for course, _ in runs) or 1
    axes.set(xlabel="evaluations", ylabel=name, xlim=(0, 1.05 * last))
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)


def _map(axes: Axes, runs: Runs, problem: Mapping[str, Any] | None) -> None:
    """The plane of the two variables or, if there is only one, that of x and f."""
    n = runs[0][0].x.shape[1]
    paths = [course.x if n == 2 else np.column_stack([course.x, course.f]) for course, _ in runs]
    trials = np.vstack([course.trials for course, _ in runs]) if n == 2 else ()
    window = window_around(np.where([True, n == 2], np.vstack(paths), 0), trials, aspect=1)
    key: list[Artist] = []
    for path, (course, style) in zip(paths, runs, strict=True):
        path, colour = np.where(np.abs(path) < FARTHEST, path, np.nan), style["color"]
        if n == 2:
            axes.plot(*np.clip(course.trials, -FARTHEST, FARTHEST).T, color=colour, **TRIAL)
        axes.plot(*path.T, marker=".", markersize=6, linewidth=1.3, **style)
        axes.plot(*path[: len(course.start)].T, color=colour, zorder=3, **START)
        axes.plot(*path[-1], color=colour, zorder=4, **ANSWER)
    if any(len(course.start) for course, _ in runs):
        key.append(Line2D([], [], color=WALL, label="start", **START))
    key.append(Line2D([], [], color=WALL, label="answer", **ANSWER))
    if len(trials):
        key.append(Line2D([], [], color=WALL, label="trial", **TRIAL))
    if problem:
        land = sample(problem, window, GRID if n == 2 else 4 * GRID)
        (_contours if n == 2 else _curve)(axes, land)
        if len(land.c):
            key.append(Line2D([], [], color=WALL, linewidth=1.2, label="constraint"))
        if (land.c[~land.equality] < 0).any():
            key.append(Patch(color=OUTSIDE, label="infeasible"))
    names = getattr(problem and problem["fun"], "variables", ("x1", "x2"))
    axes.set(xlim=window[:2], xlabel=names[0], ylabel=names[1] if n == 2 else "f")
    axes.set_box_aspect(1)
    if n == 2:
        axes.set_ylim(window[2:])
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": len(key)}
    axes.legend(handles=key, frameon=False, fontsize="small", columnspacing=1, **above)


def _contours(axes: Axes, land: Landscape) -> None:
    grid = land.xs, land.ys
    if levels := land.levels(14):
        lines = axes.contour(*grid, land.f, levels, colors=CONTOUR, linewidths=0.8, zorder=1)
        lines.set_linestyle("-")
    for c, equality in zip(land.c, land.equality, strict=True):
        if not equality and (c < 0).any():
            axes.contourf(*grid, c, [2 * np.nanmin(c), 0], colors=OUTSIDE, zorder=0)
        if (c < 0).any() and (c > 0).any():
            axes.contour(*grid, c, [0], colors=WALL, linewidths=1.2, zorder=1)


def _curve(axes: Axes, land: Landscape) -> None:
    """The view is that of the runs and the lower part of the curve, which may soar elsewhere."""
    lower = land.levels()[::9]
    axes.update_datalim([(land.xs[0], level) for level in lower])
    axes.autoscale_view()
    axes.set_ylim(axes.get_ylim())
    axes.plot(land.xs, land.f[0], color=CONTOUR, zorder=1)
    whole_height = axes.get_xaxis_transform()
    for (c,), equality in zip(land.c, land.equality, strict=True):
        outside = (c < 0) & ~equality
        axes.fill_between(land.xs, 0, 1, outside, color=OUTSIDE, transform=whole_height, zorder=0)
        for i in np.flatnonzero(np.diff(c < 0)):
            axes.axvline(land.xs[i : i + 2].mean(), color=WALL, linewidth=1.2, zorder=1)
