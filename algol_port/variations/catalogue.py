"""Every variation by name, and how they are put together.

Order matters: a variation wraps those above it, so `super()` in one reaches those.
listings/defects.toml ties each correction to the lines of the listings that it mends.
"""

from collections.abc import Collection
from dataclasses import dataclass, is_dataclass
from functools import cache
from typing import TypeVar

from algol_port.idiomatic.sumt import RetreatingSearch
from algol_port.variations import davidon, hazards, optkov, penalties, powell, simplex, sumt
from algol_port.variations.bounds import Bounds
from algol_port.variations.confirm import Confirm
from algol_port.variations.confirm_constrained import ConfirmConstrained
from algol_port.variations.recovered import RECOVERED
from algol_port.variations.units import Units
from algol_port.variations.variation import (
    CONSTRAINED,
    EVERY,
    FLEPOMIN,
    MODIFIED,
    PARABOLAS,
    POW64,
    SIMPLEX,
    Variation,
)

T = TypeVar("T")


def correction(methods: tuple[str, ...], *overrides: type) -> Variation:
    return Variation("correction", methods, overrides)


def prose(methods: tuple[str, ...], *overrides: type) -> Variation:
    return Variation("prose", methods, overrides)


CORRECTIONS = {
    "mean": correction(SIMPLEX, simplex.Mean),
    "count": correction(SIMPLEX, simplex.Count),
    "stale-value": correction(SIMPLEX, simplex.StaleValue),
    "best-vertex": correction(SIMPLEX, simplex.BestVertex),
    "level-simplex": correction(SIMPLEX, simplex.LevelSimplex),
    "level-exit": correction(POW64, powell.LevelExit),
    "flat-line": correction(PARABOLAS, powell.FlatLine),
    "step-cap": correction(PARABOLAS, powell.StepCap),
    "keep-lowest": correction(PARABOLAS, powell.KeepLowest),
    "zero-gradient": correction(FLEPOMIN, davidon.ZeroGradient),
    "bracket": correction(FLEPOMIN, davidon.Bracket),
    "curvature": correction(FLEPOMIN, davidon.Curvature),
    "sizing": correction(FLEPOMIN, davidon.Sizing),
    "uphill-step": correction(MODIFIED, davidon.UphillStep),
    "gradient-change": correction(MODIFIED, davidon.GradientChange),
    "shifted-cut": correction(("powcon",), penalties.ShiftedCut),
    "one-sided": correction(("optkov",), optkov.OneSided),
    "upper-bound": correction(("optkov",), optkov.UpperBound),
    "balance": correction(("optkov",), optkov.Balanced, optkov.Balance),
    "feasible-stop": correction(("sumt",), sumt.FeasibleStop),
    "give-up": correction(CONSTRAINED, penalties.GiveUp, *penalties.GiveUp.__subclasses__()),
    "runaway": correction(("powcon", "sumt"), penalties.Runaway),
    "bad-points": correction(EVERY, hazards.BadPoints, RetreatingSearch),
    "restart": correction((*PARABOLAS, "flepomin", *MODIFIED, "sumt"), hazards.Restart),
    "confirm": correction(EVERY, Confirm, ConfirmConstrained),
    "unbounded": correction(EVERY, hazards.Unbounded),
    "inner-start": correction(("sumt",), sumt.InnerStart),
    "bounds": correction(CONSTRAINED, Bounds),
    "units": correction(EVERY, Units),
}
# These stand round the whole problem, and so not round an inner minimisation.
OUTER_ONLY = {"confirm"}

# Each of these has an option of its own, and is named for it.
OPTIONS = {
    "warm_start": prose(CONSTRAINED, davidon.WarmStart, davidon.InPlace),
    "kept_step": prose(MODIFIED, davidon.KeptStep),
    "cut_gradient": prose(("powcon",), penalties.CutGradient),
    "tangent=false": prose(("optkov",), optkov.MorrisonAlone),
    "bl, bu": prose(("optkov",), optkov.KnownBounds),
    "r=gradient": prose(("sumt",), sumt.ShortestGradient),
    "r=hessian": prose(("sumt",), sumt.NearestMinimum),
    "extrapolate": prose(("sumt",), sumt.Extrapolate),
}

# And these are chosen by the option `variations`.
OTHERS = {
    "centroid-test": prose(SIMPLEX, simplex.CentroidTest),
    "basic-procedure": prose(POW64, powell.BasicProcedure),
    "new-update": prose(MODIFIED, davidon.NewUpdate),
    "path-search": prose(("sumt",), sumt.PathSearch),
    **RECOVERED,
}
# `warm_start` is innermost, so that a fresh start of the whole method has a fresh H.
VARIATIONS = {"warm_start": OPTIONS["warm_start"]} | CORRECTIONS | OPTIONS | OTHERS


def corrections_for(method: str) -> tuple[str, ...]:
    return tuple(name for name, each in CORRECTIONS.items() if method in each.methods)


def others_for(method: str) -> tuple[str, ...]:
    return tuple(name for name, each in OTHERS.items() if method in each.methods)


def vary(kind: type[T], names: Collection[str]) -> type[T]:
    """A method, or a part of one, with each of the named variations that bears on it."""
    return _varied(kind, frozenset(names))  # type: ignore[arg-type]


@cache
def _varied(kind: type, names: frozenset[str]) -> type:
    chosen = [each for name in VARIATIONS if name in names for each in VARIATIONS[name].overrides]
    bases = [each for each in reversed(chosen) if _bears_on(each, kind)]
    varied = type(kind.__name__, (*bases, kind), {})
    return dataclass(varied) if is_dataclass(kind) else varied


def _bears_on(override: type, kind: type) -> bool:
    """Whether `kind` is what it overrides, and does not have it already."""
    varies = (base for base in override.__mro__[1:] if ".idiomatic." in base.__module__)
    return issubclass(kind, next(varies)) and not issubclass(kind, override)
