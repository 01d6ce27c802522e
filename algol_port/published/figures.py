"""f against evaluations, a figure for each problem. They stand in for the thesis's lost plots."""

import io
import math
from collections.abc import Sequence
from statistics import median
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algol_port.problems import get_problem
from algol_port.published.printed import FAILED
from algol_port.published.report import Report, ScoredColumn
from algol_port.published.verdicts import Cell

CURVE = "#8795a1"
MARKERS: dict[str, dict[str, Any]] = {
    "match": {"marker": "o", "color": "#00795c", "markersize": 6.0},
    "explained": {"marker": "D", "color": "#0072b2", "markersize": 6.0, "fillstyle": "none"},
    "differs": {"marker": "x", "color": "#c94f00", "markersize": 6.5, "markeredgewidth": 1.6},
}
LABELS = {"match": "printed, matches", "explained": "explained", "differs": "differs"}
MINIMUM: dict[str, Any] = {"color": "black", "linewidth": 0.7, "linestyle": ":"}


def subjects(report: Report) -> dict[str, list[ScoredColumn]]:
    """The columns of each figure, by its name: a problem, or box-starts."""
    found: dict[str, list[ScoredColumn]] = {}
    for column in report.columns:
        printed = column.printed
        if printed.values:
            name = printed.table if printed.table == "box-starts" else printed.problem
            found.setdefault(name, []).append(column)
    return found


def pictures(report: Report) -> dict[str, bytes]:
    """Every figure of the report as a PNG, by its file name."""
    files = {}
    for name, columns in subjects(report).items():
        png = io.BytesIO()
        draw(columns, report.arithmetic).savefig(png, dpi=110, metadata={"Software": None})
        files[f"figure-{name}.png"] = png.getvalue()
    return files


def draw(columns: Sequence[ScoredColumn], arithmetic: str) -> Figure:
    across = 2 if len(columns) == 4 else min(len(columns), 3)
    down = math.ceil(len(columns) / across)
    figure = Figure(figsize=(9, 1.1 + 2.6 * down), layout="constrained")
    first = columns[0].printed
    figure.suptitle(f"{get_problem(first.problem).title}: 1971 and the rerun ({arithmetic})")
    grid = figure.subplots(down, across, squeeze=False)
    for number, (axes, column) in enumerate(zip(grid.flat, columns, strict=True)):
        (_by_evaluation if first.by_evaluation else _by_loop)(axes, column)
        _title(axes, column)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
        axes.set_xlabel("evaluations" if number >= len(columns) - across else "")
    handles = [Line2D([], [], color=CURVE, label="rerun")]
    if not first.by_evaluation:
        handles.append(Line2D([], [], label="true minimum", **MINIMUM))
    for verdict, style in MARKERS.items():
        handles.append(Line2D([], [], linestyle="", label=LABELS[verdict], **style))
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False)
    return figure


def _title(axes: Axes, column: ScoredColumn) -> None:
    printed, values = column.printed, _values(column)
    name = (
        printed.label if printed.table == "box-starts" else printed.method.upper().replace("-", " ")
    )
    matches = sum(cell.verdict == "match" for cell in values)
    outcome = f"{matches} of {len(values)} match" if values else "fails in 1971"
    if not values:
        outcome += ", not now" if column.run.solved else " and now"
    axes.set_title(f"{name}: {outcome}", fontsize="medium", loc="left")


def _values(column: ScoredColumn) -> list[Cell]:
    return [
        cell
        for cell in column.cells
        if cell.quantity == "value" and cell.verdict != "illegible" and cell.printed != FAILED
    ]


def _mark(axes: Axes, x: float, y: float, cell: Cell) -> None:
    axes.plot(x, y, linestyle="", **MARKERS[cell.verdict])


def _by_evaluation(axes: Axes, column: ScoredColumn) -> None:
    rows = {cell.row: cell for cell in _values(column) if isinstance(cell.row, int)}
    values = column.run.values[: 2 * max(rows) if rows else None]
    axes.plot(range(1, len(values) + 1), values, color=CURVE, linewidth=1)
    axes.set_yscale("log", nonpositive="mask")
    for row, cell in rows.items():
        height = float(cell.printed)
        if height == 0:  # which has no place on this scale
            height = min(value for value in values if value > 0)
            axes.annotate(
                "printed: 0", (row, height), (-8, -3), textcoords="offset points", ha="right"
            )
        _mark(axes, row, height, cell)
    # Trial steps soar far above the start, and would flatten the rest.
    axes.set_ylim(top=min(axes.get_ylim()[1], 1e3 * max(values[0], median(values))))
    axes.set_ylabel("f")


def _by_loop(axes: Axes, column: ScoredColumn) -> None:
    """A printed value stands at her count of evaluations or, if that is lost, at the rerun's."""
    loops = column.run.loops
    counts = {number: loop.evaluations for number, loop in enumerate(loops, 1)}
    axes.plot(list(counts.values()), [loop.value for loop in loops], ".-", color=CURVE, linewidth=1)
    axes.axhline(get_problem(column.printed.problem).f_min, **MINIMUM)
    for cell in column.cells:
        if cell.quantity == "evaluations" and isinstance(cell.row, int):
            counts[cell.row] = int(cell.printed)
    for cell in _values(column):
        if isinstance(cell.row, int) and cell.row in counts:
            _mark(axes, counts[cell.row], float(cell.printed), cell)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_xlim(left=0)
    axes.set_ylabel(
        "XK after each loop" if column.printed.method == "optkov" else "f after each loop"
    )
