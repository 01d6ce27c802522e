"""From a method's name and options to the idiomatic object that runs it."""

from collections.abc import Collection
from functools import partial
from typing import Any

from algol_port.core.ending import Outcome
from algol_port.core.job import Job
from algol_port.idiomatic import Davidon, Fletcher, NelderMead, Optkov, Powcon, Powell, Sumt
from algol_port.idiomatic.cubic import CubicSearch
from algol_port.idiomatic.fletcher import TrialFirst
from algol_port.idiomatic.method import Method, Unconstrained, finish
from algol_port.idiomatic.optkov import LevelPenalty
from algol_port.idiomatic.parabola import ParabolicSearch
from algol_port.idiomatic.powcon import ShiftedPenalty
from algol_port.idiomatic.sumt import RetreatingSearch
from algol_port.idiomatic.zangwill import Zangwill
from algol_port.solving.options import variations_in
from algol_port.variations.catalogue import OUTER_ONLY, vary
from algol_port.variations.units import Units

Options = dict[str, Any]


def run(method: str, job: Job) -> Outcome:
    is_watched = bool(job.keep_loops or job.callback)
    steps = build(method, job.options, is_watched).run(job.evaluator, job.x0)
    if not is_watched:
        return finish(steps, job.count)
    return finish(steps, lambda step: job.report(step.x, step.f, step.maxcv, **step.details))


def build(method: str, o: Options, is_watched: bool = True) -> Method:
    names = variations_in(o)
    if "units" in names:  # its own check takes the place of `confirm`
        others = tuple(name for name in o["corrections"] if name not in ("units", "confirm"))
        return Units(
            method, o, lambda scaled: build(method, scaled | {"corrections": others}), is_watched
        )
    if "inner" not in o:
        return _unconstrained(method, o, names)
    eps, inner = o["eps"], _unconstrained(o["inner"], o, names - OUTER_ONLY)
    if method == "powcon":
        settings = o["ratio"], o["sigma"], o["theta"]
        return vary(Powcon, names)(eps, inner, *settings, vary(ShiftedPenalty, names))
    if method == "optkov":
        known = {} if o["bl"] is None else {"known": (o["bl"], o["bu"])}
        return vary(Optkov, names)(eps, inner, o["step"], vary(LevelPenalty, names), **known)
    return vary(Sumt, names)(eps, inner, o["r"], o["ratio"])


def _unconstrained(method: str, o: Options, names: Collection[str]) -> Unconstrained:
    if method == "simplex":
        return vary(NelderMead, names)(o["stl"], o["a"], o["b"], o["c"], o["criter"], o["colimit"])
    if method in ("pow64", "zangwill"):
        settings, parabolas = (o["e"], o["escale"], o["maxit"]), vary(ParabolicSearch, names)
        if method == "zangwill":
            return vary(Zangwill, names)(*settings, parabolas)
        return vary(Powell, names)(*settings, o["icon"] == 2, parabolas)
    settings = o.get("inner_eps", o["eps"]), o["limit"], o.get("h")
    if method == "flepomin-modified":
        return vary(Fletcher, names)(*settings, vary(TrialFirst, names))
    if "dd" in o:
        search = partial(vary(RetreatingSearch, names), retreat=o["dd"])
        return vary(Davidon, names)(*settings, search)
    return vary(Davidon, names)(*settings, vary(CubicSearch, names))
