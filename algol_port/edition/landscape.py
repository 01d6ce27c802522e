"""The contours and the feasible region of a problem in two variables, as SVG paths."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from algol_port.core.arrays import Matrix
from algol_port.problems import Problem

WIDTH, HEIGHT = 480, 360
GRID, FINE_GRID = 100, 240  # seen from afar, a narrow valley breaks up unless the grid is fine
LEVELS = 10
ZOOM, CLOSE_UPS = 3, 6  # each close-up of the minimum is this many times nearer than the last


class Window(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def holds(self, x1: float, x2: float) -> bool:
        return self.left <= x1 <= self.right and self.bottom <= x2 <= self.top

    def place(self, x1: float, x2: float) -> tuple[float, float]:
        """Where a point is drawn."""
        across = (x1 - self.left) / (self.right - self.left)
        down = (self.top - x2) / (self.top - self.bottom)
        return round(across * WIDTH, 1), round(down * HEIGHT, 1)


class Map(NamedTuple):
    window: Window
    contours: str
    walls: str  # where a constraint is zero
    infeasible: list[str]  # a region for each constraint
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]


@cache
def maps(problem: Problem, whole: Window) -> list[Map]:
    """The whole window, and then ever closer views of the minimum."""
    (x1, x2), windows = problem.x_min, [whole]
    for level in range(1, CLOSE_UPS + 1):
        dx = (whole.right - whole.left) / ZOOM**level / 2
        dy = (whole.top - whole.bottom) / ZOOM**level / 2
        windows.append(Window(x1 - dx, x1 + dx, x2 - dy, x2 + dy))
    fine = () if problem.constraints else windows[:2]
    return [_map(problem, window, FINE_GRID if window in fine else GRID) for window in windows]


def _map(problem: Problem, window: Window, grid: int) -> Map:
    xs = np.linspace(window.left, window.right, grid).tolist()
    ys = np.linspace(window.top, window.bottom, grid).tolist()
    f = np.array([[problem.fun([x, y]) for x in xs] for y in ys])
    # Each band covers an equal area or, where there is a valley to show, less the lower it lies.
    shares = np.linspace(0, 1, LEVELS + 2)[1:-1] ** (1 if problem.constraints else 2)
    axes, walls, infeasible = Figure().add_subplot(), [], []
    for constraint in problem.constraints:
        values = np.array([[constraint["fun"]([x, y]) for x in xs] for y in ys])
        for c in np.moveaxis(values, -1, 0):
            walls.append(_contours(axes, c, [0.0]))
            infeasible.append(_contours(axes, c, [c.min() - 1, 0.0], filled=True))
    return Map(
        window=window,
        contours=_contours(axes, f, np.quantile(f, shares).tolist()),
        walls="".join(walls),
        infeasible=infeasible,
        x_ticks=[(window.place(x, 0)[0], text) for x, text in _ticks(window.left, window.right)],
        y_ticks=[(window.place(0, y)[1], text) for y, text in _ticks(window.bottom, window.top)],
    )


def _contours(axes: Axes, values: Matrix, levels: Sequence[float], filled: bool = False) -> str:
    grid = np.linspace(0, WIDTH, len(values)), np.linspace(0, HEIGHT, len(values))
    found = (axes.contourf if filled else axes.contour)(*grid, values, levels)
    curves = (Path(curve) for level in found.allsegs for curve in level if len(curve))
    return "".join(
        "M" + " ".join(f"{x:.1f},{y:.1f}" for (x, y), _ in curve.iter_segments(simplify=True))
        for curve in curves
    )


def _ticks(low: float, high: float) -> list[tuple[float, str]]:
    values = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [(v, f"{round(v, 9) + 0:g}".replace("-", "−")) for v in values if low < v < high]
