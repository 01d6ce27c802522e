"""Every correction: the methods it serves, and the rules it replaces.

listings/defects.toml ties each one to the lines of the listings that it mends.
"""

import math
import operator
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeVar

from algol_port.core.methods import METHODS, OVER_EITHER_INNER
from algol_port.idiomatic import davidon, fletcher, optkov, powcon, powell, safeguards, sumt
from algol_port.idiomatic.corrections import (
    confirm,
    confirm_constrained,
    cubic,
    hazards,
    metric,
    parabola,
    penalties,
    simplex,
)
from algol_port.idiomatic.parabola import Rules as ParabolaRules
from algol_port.idiomatic.simplex import Rules as SimplexRules
from algol_port.idiomatic.simplex import Simplex

R = TypeVar("R")


class Correction(NamedTuple):
    methods: tuple[str, ...]
    summary: str
    replaces: dict[Callable[..., Any], dict[str, Any]]  # for each kind of Rules, its new fields


EVERY = tuple(METHODS)
CONSTRAINED = ("powcon", "optkov", "sumt")
SIMPLEX = ("simplex",)
POW64 = ("pow64", *OVER_EITHER_INNER)
PARABOLAS = (*POW64, "zangwill")
MODIFIED = ("flepomin-modified",)
FLEPOMIN = ("flepomin", *MODIFIED, *CONSTRAINED)

CORRECTIONS = {
    "mean": Correction(
        SIMPLEX,
        "Divide the n + 1 values by n + 1.",
        {SimplexRules: {"spread": simplex.spread}},
    ),
    "count": Correction(
        SIMPLEX,
        "Count every evaluation.",
        {SimplexRules: {"count": simplex.count_every_evaluation}},
    ),
    "stale-value": Correction(
        SIMPLEX,
        "When the worst vertex moves, give it its new value.",
        {SimplexRules: {"adopt_reflection": Simplex.replace_worst}},
    ),
    "best-vertex": Correction(
        SIMPLEX,
        "Return the best vertex, with its own value.",
        {SimplexRules: {"answer": simplex.best_vertex}},
    ),
    "level-simplex": Correction(
        SIMPLEX,
        "Stop only when the simplex is small too, and take a tie for no improvement.",
        {SimplexRules: {"is_small": simplex.is_small, "improves": operator.lt}},
    ),
    "level-exit": Correction(
        POW64,
        "Keep the old directions and go on, where f beyond the sweep is no lower.",
        {powell.Rules: {"promises_nothing": lambda start, beyond: start.f <= beyond.f}},
    ),
    "flat-line": Correction(
        PARABOLAS,
        "Pass over a direction along which f does not change.",
        {ParabolaRules: {"on_flat": lambda x, f: None}},
    ),
    "step-cap": Correction(
        PARABOLAS,
        "Let the step go on doubling while f goes on falling.",
        {ParabolaRules: {"cap": lambda reach, limit: reach}},
    ),
    "keep-lowest": Correction(
        PARABOLAS,
        "Fit each parabola around the lowest point found, and stop on a plateau.",
        {ParabolaRules: {"refine": parabola.refine}},
    ),
    "zero-gradient": Correction(
        FLEPOMIN,
        "Take a gradient of zero for convergence.",
        {davidon.Rules: {"when_not_downhill": metric.converged_if_stationary}},
    ),
    "bracket": Correction(
        FLEPOMIN,
        "Keep the minimum along the line bracketed, at any step length, and never end uphill.",
        {davidon.Rules: {"search": cubic.BracketingSearch}},
    ),
    "curvature": Correction(
        FLEPOMIN,
        "Skip an update that would leave H no longer positive definite.",
        {davidon.Rules: {"is_usable": metric.keeps_h_positive}},
    ),
    "sizing": Correction(
        FLEPOMIN,
        "Where a step shows H to be too small, scale it up before the update.",
        {davidon.Rules: {"resize": metric.enlarge}},
    ),
    "uphill-step": Correction(
        MODIFIED,
        "Accept a whole step only if f falls. Otherwise search from where the step began.",
        {
            fletcher.Rules: {
                "accepts": lambda share: share >= fletcher.ENOUGH,
                "search_from": lambda start, rejected: start,
            }
        },
    ),
    "gradient-change": Correction(
        MODIFIED,
        "Go on while f falls, however little the gradient changes.",
        {fletcher.Rules: {"is_progress": lambda before, after, tolerance: after.f < before.f}},
    ),
    "shifted-cut": Correction(
        ("powcon",),
        "Penalise min(c + θ, 0): one smooth penalty for equalities and inequalities.",
        {powcon.Rules: {"residuals": penalties.shifted_cut}},
    ),
    "one-sided": Correction(
        ("optkov",),
        "Penalise f only above the level, as an inequality is penalised only below zero.",
        {optkov.Rules: {"gap": lambda f, level: max(f - level, 0.0)}},
    ),
    "upper-bound": Correction(
        ("optkov",),
        "Take a level for an upper bound only once a feasible point has reached it.",
        {optkov.Rules: {"first_upper_bound": lambda f: math.inf}},
    ),
    "balance": Correction(
        ("optkov",),
        "Measure f in a unit that gives it the same weight as the constraints.",
        {
            optkov.Rules: {
                "first_unit": penalties.gradient_unit,
                "next_unit": penalties.balanced_unit,
            }
        },
    ),
    "feasible-stop": Correction(
        ("sumt",),
        "Stop only when the equalities hold too.",
        {sumt.Rules: {"is_feasible": lambda at, tolerance: at.maxcv <= tolerance}},
    ),
    "give-up": Correction(
        CONSTRAINED,
        "Report that no feasible point was found, once another loop cannot help.",
        {
            powcon.Rules: {"gives_up": penalties.too_heavy},
            optkov.Rules: {"gives_up": penalties.level_is_no_help},
            sumt.Rules: {"gives_up": penalties.too_heavy},
        },
    ),
    "runaway": Correction(
        ("powcon", "sumt"),
        "Where `unbounded` stops an inner minimisation, stiffen the penalty and try again.",
        {safeguards.Rules: {"runaway": penalties.stiffening_on_runaway}},
    ),
    "bad-points": Correction(
        EVERY,
        "Back away from a point where a value is infinite or NaN.",
        {safeguards.Rules: {"bad_points": hazards.walling}},
    ),
    "restart": Correction(
        (*PARABOLAS, "flepomin", *MODIFIED, "sumt"),
        "After a fault or a stall, start afresh from the lowest point.",
        {safeguards.Rules: {"breakdown": hazards.restarting}},
    ),
    "unbounded": Correction(
        EVERY,
        "Stop when the lowest point is 1e20 times as far out as the start.",
        {safeguards.Rules: {"unbounded": hazards.fencing}},
    ),
    "confirm": Correction(
        EVERY,
        "Look around the answer, and start again if there is a better point nearby.",
        {
            safeguards.Rules: {
                "confirm": confirm.confirming,
                "confirm_constrained": confirm_constrained.confirming,
            }
        },
    ),
}


def corrections_for(method: str) -> tuple[str, ...]:
    return tuple(name for name, correction in CORRECTIONS.items() if method in correction.methods)


def corrected(kind: Callable[..., R], names: Collection[str]) -> R:
    """Rules of this kind: those of 1971, but for what the named corrections replace."""
    fields: dict[str, Any] = {}
    for name in names:
        fields |= CORRECTIONS[name].replaces.get(kind, {})
    return kind(**fields)
