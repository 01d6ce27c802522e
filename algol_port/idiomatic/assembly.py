"""From a method's name and options to the objects that run it."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from algol_port.core.arrays import Vector
from algol_port.core.job import Job, Outcome
from algol_port.idiomatic import (
    davidon,
    fletcher,
    optkov,
    parabola,
    powcon,
    powell,
    safeguards,
    simplex,
    sumt,
    zangwill,
)
from algol_port.idiomatic.corrections import corrected
from algol_port.idiomatic.first_r import first_r
from algol_port.idiomatic.objective import Plain, Report, Solver
from algol_port.idiomatic.penalty import Inner, InnerMethod
from algol_port.result import Evaluation

R = TypeVar("R")


def run(method: str, job: Job) -> Outcome:
    guards = _rules(safeguards.Rules, job)
    if method in CONSTRAINED:
        return guards.confirm_constrained(partial(CONSTRAINED[method], job), job)(job.x0)
    solver = guards.bad_points(UNCONSTRAINED[method](job, job.report), job)
    solver = guards.unbounded(guards.confirm(guards.breakdown(solver, job), job), job)
    return solver(Plain(job.evaluator), job.x0)


def _rules(kind: Callable[..., R], job: Job) -> R:
    return corrected(kind, job.options["corrections"])


def _simplex(job: Job, report: Report) -> Solver:
    settings = (job.options[name] for name in ("stl", "a", "b", "c", "criter", "colimit"))
    steps, a, b, c, tolerance, limit = settings
    rules = _rules(simplex.Rules, job)
    return simplex.NelderMead(steps, a, b, c, tolerance, limit, rules, report).minimise


def _pow64(job: Job, report: Report) -> Solver:
    accuracy, escale, icon, limit = (job.options[name] for name in ("e", "escale", "icon", "maxit"))
    rules = _rules(powell.Rules, job), _rules(parabola.Rules, job)
    return powell.Powell(accuracy, escale, icon == 2, limit, *rules, report).minimise


def _zangwill(job: Job, report: Report) -> Solver:
    accuracy, escale, limit = (job.options[name] for name in ("e", "escale", "maxit"))
    return zangwill.Zangwill(accuracy, escale, limit, _rules(parabola.Rules, job), report).minimise


def _metric_settings(job: Job, report: Report) -> dict[str, Any]:
    options = job.options
    return {
        "tolerance": options.get("inner_eps", options["eps"]),
        "limit": options["limit"],
        "first_inverse": np.eye(len(job.x0)) if options.get("loadh", True) else options["h"],
        "rules": _rules(davidon.Rules, job),
        "report": report,
        "retreat": options.get("dd", 10.0),
        "keeps_inverse": options.get("warm_start", False),
    }


def _flepomin(job: Job, report: Report) -> Solver:
    return davidon.Davidon(**_metric_settings(job, report)).minimise


def _flepomin_modified(job: Job, report: Report) -> Solver:
    return fletcher.Fletcher(
        **_metric_settings(job, report),
        trial_rules=_rules(fletcher.Rules, job),
        keeps_step=job.options["kept_step"],
    ).minimise


def _inner(job: Job) -> Inner:
    guards, name = _rules(safeguards.Rules, job), job.options["inner"]
    solver = guards.bad_points(UNCONSTRAINED[name](job, lambda x, f: None), job)
    solver = guards.unbounded(guards.breakdown(solver, job), job)
    return guards.runaway(InnerMethod(job.evaluator, solver, name == "flepomin").minimise, job)


def _evaluate(job: Job) -> Callable[[Vector], Evaluation]:
    return partial(job.evaluator.evaluate, derivatives=job.options["inner"] == "flepomin")


def _powcon(job: Job, start: Vector) -> Outcome:
    options = job.options
    penalty = powcon.ShiftedPenalty(
        weights=options["sigma"],
        shifts=options["theta"],
        equality=job.evaluator.equality,
        cut_gradient=options["cut_gradient"],
        rules=_rules(powcon.Rules, job),
    )
    method = powcon.Powcon(penalty, _inner(job), options["eps"], options["ratio"], job.report)
    return method.minimise(start)


def _optkov(job: Job, start: Vector) -> Outcome:
    options = job.options
    return optkov.Optkov(
        penalty=optkov.LevelPenalty(job.evaluator.equality, _rules(optkov.Rules, job)),
        inner=_inner(job),
        evaluate=_evaluate(job),
        step=options["step"],
        tolerance=options["eps"],
        use_tangent=options["tangent"],
        known_bounds=None if options["bl"] is None else (options["bl"], options["bu"]),
        report=job.report,
    ).minimise(start)


def _sumt(job: Job, start: Vector) -> Outcome:
    options, equality, r = job.options, job.evaluator.equality, job.options["r"]
    if isinstance(r, str):
        r = first_r(r, _evaluate(job)(start), equality)
    return sumt.Sumt(
        penalty=sumt.BarrierPenalty(equality, options["ratio"], r),
        inner=_inner(job),
        evaluate=_evaluate(job),
        tolerance=options["eps"],
        extrapolates=options["extrapolate"],
        rules=_rules(sumt.Rules, job),
        report=job.report,
    ).minimise(start)


UNCONSTRAINED = {
    "simplex": _simplex,
    "pow64": _pow64,
    "zangwill": _zangwill,
    "flepomin": _flepomin,
    "flepomin-modified": _flepomin_modified,
}
CONSTRAINED = {"powcon": _powcon, "optkov": _optkov, "sumt": _sumt}
