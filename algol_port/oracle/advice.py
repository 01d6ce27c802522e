"""The notes under a verdict: how far it reaches, and what to try next."""

from algol_port.core.methods import METHODS
from algol_port.oracle.finding import Finding
from algol_port.oracle.replay import Replay
from algol_port.oracle.settings import LIMITS, assignments, in_full, shaping
from algol_port.oracle.verdict import Difference
from algol_port.traces.trace import Trace


def on_agreement(found: Finding, trace: Trace) -> list[str]:
    """How far the digits vouch for a trace in which no difference was found."""
    whole = trace.precision.whole.all()
    cause = "rounding drift, as from adding in another order," if whole else "rounding in the file"
    if found.lacks_gradients:
        return [
            f"At evaluation {found.followed} the corrected run checks its answer with gradients,"
            " which the trace does not hold, so it is judged no further."
        ]
    if found.followed < len(trace):
        note = (
            f"By evaluation {found.followed + 1} {cause} is enough to change the path,"
            " so the rest is neither confirmed nor faulted."
        )
    elif found.vouched < found.followed:
        note = f"After evaluation {found.vouched} {cause} is enough to hide a slip."
    elif not found.ends_alike:
        note = f"At the last evaluation {cause} is enough to hide whether the run should end."
    else:
        return []
    return [note if whole else f"{note} Print 17 digits to judge more."]


def on_ties(found: Finding) -> list[str]:
    if not 0 < found.excused <= found.vouched:
        return []
    return [
        f"Evaluation {found.excused} agrees only if a tie, or near tie, went the other way."
        " Rounding can do that, and so can < for <=."
    ]


def on_difference(difference: Difference, given: Replay) -> list[str]:
    """The settings that would most likely account for this kind of difference."""
    settings = in_full(given)
    if difference.kind == "rounding drift":
        return [
            "The gap is tiny beside the step. If your program works in single precision, or shows"
            " more digits than it holds, say how many to trust, as in --digits 6."
        ]
    if difference.kind == "different step":
        shown = assignments({name: settings[name] for name in shaping(given)})
        return [f"Assumed: {shown}. If yours differ, give them with --set."] if shown else []
    name = METHODS[given.method].tolerance
    tolerance = assignments({name: settings[name]}) or f"its own {name}"
    if difference.kind == "runs on":
        limits = assignments({name: settings[name] for name in LIMITS if name in given.options})
        return [f"It ran with {tolerance} {limits}".rstrip() + ". If yours differ, use --set."]
    rows, limit = difference.evaluation - 1, next(name for name in LIMITS if name in settings)
    return [
        f"All {rows} evaluations agree, but the reference goes on, with {tolerance}. If your"
        f" program has another tolerance, or a limit (the option {limit!r}), give it with --set."
        f" To judge just these rows, --set maxfev={rows}."
    ]


def outcome(found: Finding) -> str:
    """What comes of judging again with other settings."""
    if found.miss is None:
        return "the whole trace agrees" if found.ends_alike else "no difference is found"
    if found.followed == len(found.miss.replay.trace):
        return "every row agrees, and the reference goes on"
    return f"the first difference moves to evaluation {found.followed + 1}"
