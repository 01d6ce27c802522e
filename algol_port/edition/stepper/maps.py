"""What lies under a run in the stepper's picture, as SVG paths: the whole, and then close-ups.

A problem in two variables has contours, and one in one has its curve. A larger one has only axes,
of f against evaluations.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from contourpy import contour_generator
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from algol_port.core.arrays import Matrix
from algol_port.core.methods import METHODS
from algol_port.edition.stepper.recording import Recording, Visit
from algol_port.plotting.landscape import FARTHEST, Landscape, Window, sample, window_around

WIDTH, HEIGHT = 480, 360
# For the first two maps, and the rest: seen from afar, a narrow valley breaks up on a coarse grid.
GRIDS, CONSTRAINED_GRIDS = (180, 80), (100, 50)
ZOOM, CLOSE_UPS = 3, 6  # each close-up of the answer is this many times nearer than the last
FAR = 1e5  # browsers cannot draw to a point that is very much further off the map

Point = tuple[float, float]
Ticks = list[tuple[float, str]]


class Map(NamedTuple):
    window: Window
    x_ticks: Ticks
    y_ticks: Ticks
    contours: str = ""
    walls: str = ""  # where a constraint is zero
    infeasible: Sequence[str] = ()  # a region for each inequality


class Atlas(NamedTuple):
    maps: list[Map]
    axes: tuple[str, str]
    point: Callable[[Visit], Point]
    answer: Point


def atlas(run: Recording, window: Window | None = None) -> Atlas:
    """`window` is the first map's, for a problem in two variables. Without it one is chosen."""
    result = run.result
    answer = Visit(len(run.steps), result.nfev, result.x, result.fun, result.maxcv)
    path = [*run.evaluations[:1], *run.iterates, answer]
    names = getattr(run.arguments["fun"], "variables", None) or ("x₁", "x₂")
    if len(answer.x) == 1:
        return _curves(run, path, names[0])
    if len(answer.x) == 2:
        trials = [each.x for each in run.evaluations]
        window = window or window_around([each.x for each in path], trials)
        return _contours(run, window, answer, (names[0], names[1]))
    return _progress(path)


def place(point: Point, window: Window) -> Point:
    """Where a point is drawn."""
    across = WIDTH * (point[0] - window.left) / (window.right - window.left)
    down = HEIGHT * (window.top - point[1]) / (window.top - window.bottom)
    scale = max(1, abs(across) / FAR, abs(down) / FAR)
    return round(across / scale, 1), round(down / scale, 1)


def is_drawable(point: Iterable[float]) -> bool:
    return all(abs(each) < FARTHEST for each in point)


def _contours(run: Recording, whole: Window, answer: Visit, axes: tuple[str, str]) -> Atlas:
    def point(visit: Visit) -> Point:
        return float(visit.x[0]), float(visit.x[1])

    x, y = point(answer)
    grids = CONSTRAINED_GRIDS if METHODS[run.method].constrained else GRIDS
    across, up = _closing(whole.left, whole.right, x), _closing(whole.bottom, whole.top, y)
    maps = []
    for level, sides in enumerate(zip(across, up, strict=False)):
        window = Window(*sides[0], *sides[1])
        land = sample(run.arguments, window, grids[level >= 2])
        maps.append(_map(window, land, _level_lines(land.f, land.levels())))
    return Atlas(maps, axes, point, (x, y))


def _curves(run: Recording, path: list[Visit], name: str) -> Atlas:
    def point(visit: Visit) -> Point:
        return float(visit.x[0]), float(visit.f)

    reached, tried = ([(each.x[0], 0) for each in visits] for visits in (path, run.evaluations))
    whole = window_around(reached, tried)
    maps = []
    for left, right in _closing(whole.left, whole.right, float(path[-1].x[0])):
        land = sample(run.arguments, Window(left, right, 0, 0), WIDTH)
        heights = np.sort(land.f[np.isfinite(land.f)])
        usual = heights[WIDTH // 20 : -WIDTH // 7]  # a pole would flatten all the rest
        passed = [each.f for each in path if left <= each.x[0] <= right]
        window = Window(left, right, *_range([*usual, *passed]))
        curve = np.array([place(each, window) for each in zip(land.xs, land.f[0], strict=True)])
        maps.append(_map(window, land, _svg([curve])))
    return Atlas(maps, (name, "f"), point, point(path[-1]))


def _progress(path: list[Visit]) -> Atlas:
    """The scale is logarithmic where f falls towards zero. Otherwise there are close-ups."""
    values = [each.f for each in path if math.isfinite(each.f)]
    least = min((f for f in values if f), default=0.0)
    logarithmic = least > 0 and max(values) > 1000 * least

    def point(visit: Visit) -> Point:
        if logarithmic:
            return visit.nfev, math.log10(visit.f or least) if visit.f >= 0 else -math.inf
        return visit.nfev, float(visit.f)

    answer, heights = point(path[-1]), _range([point(each)[1] for each in path])
    maps = []
    for bottom, top in [heights] if logarithmic else _closing(*heights, answer[1]):
        window = Window(0, 1.05 * max(answer[0], 1), bottom, top)
        x_ticks, y_ticks = _axes(window, whole=(True, logarithmic))
        if logarithmic:
            y_ticks = [(y, "1" if power == "0" else f"1e{power}") for y, power in y_ticks]
        maps.append(Map(window, x_ticks, y_ticks))
    return Atlas(maps, ("evaluations", "f"), point, answer)


def _range(values: list[float]) -> tuple[float, float]:
    """Room for these values, and a margin."""
    values = [value for value in values if is_drawable([value])] or [0.0]
    low, high = float(min(values)), float(max(values))
    is_level = high - low < 1e-12 * abs(high) + 1 / FARTHEST
    margin = (max(abs(high), 1) if is_level else high - low) / 10
    return low - margin, high + margin


def _closing(low: float, high: float, centre: float) -> list[tuple[float, float]]:
    """This range, and then ever narrower ones round `centre`, while doubles can resolve them."""
    halves = [(high - low) / 2 / ZOOM**level for level in range(1, CLOSE_UPS + 1)]
    return [(low, high), *((centre - h, centre + h) for h in halves if h > 1e-11 * abs(centre))]


def _map(window: Window, land: Landscape, contours: str) -> Map:
    walls = "".join(_level_lines(c, [0.0]) for c in land.c)
    infeasible = [_negative_part(c) for c in land.c[~land.equality]]
    return Map(window, *_axes(window), contours, walls, infeasible)


def _level_lines(values: Matrix, levels: list[float]) -> str:
    generator = _generator(values)
    return _svg(line for level in levels for line in generator.lines(level))


def _negative_part(values: Matrix) -> str:
    regions = zip(*_generator(-values).filled(0, np.inf), strict=True)
    return _svg(edge for points, starts in regions for edge in np.split(points, starts[1:-1]))


def _generator(values: Matrix) -> Any:
    values = np.broadcast_to(values, (max(len(values), 2), values.shape[1]))
    grid = np.linspace(0, WIDTH, values.shape[1]), np.linspace(HEIGHT, 0, len(values))
    return contour_generator(*grid, values, line_type="Separate", fill_type="OuterOffset")


def _svg(curves: Iterable[Matrix]) -> str:
    """A curve breaks where it has no value, and loses the points that would make no difference."""
    return "".join(
        f"{'M' if code == Path.MOVETO else ' '}{x:.1f},{y:.1f}"
        for curve in curves
        for (x, y), code in Path(curve).iter_segments(simplify=True)
    )


def _axes(window: Window, whole: tuple[bool, bool] = (False, False)) -> tuple[Ticks, Ticks]:
    across = _ticks(window.left, window.right, whole[0])
    up = _ticks(window.bottom, window.top, whole[1])
    return (
        [(place((x, window.top), window)[0], text) for x, text in across],
        [(place((window.left, y), window)[1], text) for y, text in up],
    )


def _ticks(low: float, high: float, whole: bool) -> Ticks:
    """Round values, each with the digits that tell it from the next."""
    values = MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    gap = values[1] - values[0]
    digits = max(6, math.ceil(math.log10(max(map(abs, values)) / gap)) + 1)
    exact = [0.0 if abs(v) < gap / 2 else float(v) for v in values if low < v < high]
    return [(v, f"{v:.{digits}g}".replace("-", "−")) for v in exact]
