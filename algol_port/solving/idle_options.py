"""The options that a run accepts, and yet never reads."""

from collections.abc import Iterator, Mapping
from typing import Any

from algol_port.core.constraints import ranges
from algol_port.core.methods import METHODS
from algol_port.result import Result

OF_POW64 = ("e", "escale", "maxit", "icon", "iprint")


def idle_options(options: Mapping[str, Any], result: Result) -> dict[str, str]:
    """Those of `options` which could have no effect on this run, each with the reason."""
    given = {name.lower() for name in options}
    reasons: dict[str, str] = {}
    for names, reason in _idle(given, result._call):
        reasons = dict.fromkeys(names, reason) | reasons
    return {name: reasons[name] for name in map(str.lower, options) if name in reasons}


def _idle(given: set[str], call: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], str]]:
    method, settings = call["method"], call["options"]
    limits = ranges(call["constraints"], call["bounds"], len(call["x0"]))
    if settings.get("inner") == "flepomin":
        yield OF_POW64, "it is for inner=pow64"
    if settings.get("inner") == "pow64":
        yield ("limit", "cut_gradient"), "it is for inner=flepomin"
        if "e" in given:
            yield ("inner_eps",), "e is given too"
    if call["version"] != "faithful":
        yield ("iprint",), "only the faithful version prints"
    if "bracket" in settings["corrections"]:
        yield ("dd",), "the correction 'bracket' replaces the line search that uses it"
    if "shifted-cut" in settings["corrections"]:
        yield ("cut_gradient",), "'shifted-cut' leaves nothing to cut, unless c is exactly 0"
    if not limits:
        yield ("sigma", "theta", "ratio", "r", "extrapolate"), "the problem has no constraints"
    if all((each.lower == each.upper).all() for each in limits):
        yield ("dd", "cut_gradient"), "the problem has no inequalities"
    if METHODS[method].tolerance in given:
        yield ("tol",), f"{METHODS[method].tolerance} is given too"
