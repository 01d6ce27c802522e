"""The thesis's conclusions, each put to the reruns case by case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from algol_port.problems import get_problem
from algol_port.published.printed import Column, read_table
from algol_port.published.report import run_of
from algol_port.published.reruns import NEAR_ENOUGH

# SIMPLEX stops once f has settled to about 1e-8, so every method can be asked for this much.
ACCURACY = 1e-6
SMALL = ("fiacco-mccormick", "rosen-suzuki", "beale", "powell-equality")
LARGE = ("wong1", "wong2", "wong3")


@dataclass(frozen=True)
class Conclusion:
    """`cases` says, for each case that the reruns can decide, whether the claim is true of it."""

    place: str
    claim: str
    cases: Mapping[str, bool]
    caveat: str = ""

    @property
    def verdict(self) -> str:
        if not self.cases:
            return "untested"
        share = sum(self.cases.values()) / len(self.cases)
        return "holds" if share == 1 else "mostly" if share > 0.5 else "fails"

    @property
    def evidence(self) -> str:
        if not self.cases:
            return self.caveat
        against = [case for case, holds in self.cases.items() if not holds]
        tally = f"True in {len(self.cases) - len(against)} of {len(self.cases)}"
        exceptions = f"; not for {', '.join(against)}" if against else ""
        return f"{tally}{exceptions}. {self.caveat}".strip()


def conclusions(arithmetic: str = "double") -> list[Conclusion]:
    return [*_unconstrained(arithmetic), *_constrained(arithmetic), *_keeping_h(arithmetic)]


def _unconstrained(arithmetic: str) -> list[Conclusion]:
    simplex, pow64, flepomin, modified = (
        {column.problem: _to_accuracy(column, arithmetic) for column in read_table(name).columns}
        for name in ("simplex", "pow64", "flepomin", "flepomin-modified")
    )
    box = {}
    for column in read_table("box-starts").columns:
        fails = any(entry.row == "end" for entry in column.entries)
        by_simplex = run_of(replace(column, method="simplex"), arithmetic)
        box[column.label] = by_simplex.solved and run_of(column, arithmetic).solved != fails
    return [
        Conclusion(
            "2.3",
            "SIMPLEX needs more evaluations than POW64 and FLEPOMIN.",
            {p: simplex[p] > max(pow64[p], flepomin[p]) for p in simplex},
        ),
        Conclusion("2.3", "SIMPLEX solves box from nine starts, POW64 from sets 1, 4, 7.", box),
        Conclusion(
            "2.3",
            "POW64 and FLEPOMIN perform alike (here: within a factor of 2).",
            {p: 0.5 <= pow64[p] / flepomin[p] <= 2 for p in pow64},
        ),
        Conclusion(
            "2.1",
            "FLEPOMIN MODIFIED needs fewer evaluations than FLEPOMIN.",
            {p: modified[p] < flepomin[p] for p in modified},
            "This is the listing, which does not give her table.",
        ),
    ]


def _constrained(arithmetic: str) -> list[Conclusion]:
    inner = _costs("inner-method", arithmetic)
    cost = {key: n for name in SMALL + LARGE for key, n in _costs(name, arithmetic).items()}
    astray = [p for p in SMALL + LARGE if not run_of(_column(p, "powcon"), arithmetic).solved]
    return [
        Conclusion(
            "3.2",
            "As the inner method, FLEPOMIN needs fewer evaluations than POW64.",
            {
                f"{m} on {p}": inner[f"{m} with flepomin", p] < inner[f"{m} with pow64", p]
                for m in ("optkov", "powcon")
                for p in SMALL
            },
        ),
        Conclusion(
            "3.3",
            "POWCON stops after the fewest evaluations.",
            {p: cost["powcon", p] < min(cost["optkov", p], cost["sumt", p]) for p in SMALL + LARGE},
            f"It ends more than {NEAR_ENOUGH} from the minimum on {', '.join(astray)}."
            if astray
            else "",
        ),
        Conclusion(
            "3.3",
            "On the larger problems OPTKOV needs the most evaluations.",
            {
                p: cost["optkov", p] > max(cost["powcon", p], cost["sumt", p])
                for p in LARGE
                if min(cost["optkov", p], cost["sumt", p]) < math.inf
            },
            "She weighs run time too.",
        ),
        Conclusion("3.3", "SUMT takes the least run time.", {}, "Her run times cannot be rerun."),
    ]


def _keeping_h(arithmetic: str) -> list[Conclusion]:
    cost = _costs("warm-start", arithmetic)

    def helps(method: str) -> dict[str, bool]:
        pairs = {p: (cost[f"{method}, H kept", p], cost[f"{method}, H reset", p]) for p in LARGE}
        return {p: kept < reset for p, (kept, reset) in pairs.items() if kept != reset}

    solved = {
        column.problem: run_of(column, arithmetic).solved
        for column in read_table("warm-start").columns
        if column.label == "optkov, H kept"
    }
    return [
        Conclusion("IV", "Keeping H saves SUMT evaluations.", helps("sumt")),
        Conclusion(
            "IV",
            "Keeping H saves POWCON none.",
            {p: not saves for p, saves in helps("powcon").items()},
        ),
        Conclusion(
            "IV",
            "Keeping H helps OPTKOV on wong1 and ruins it on wong2 and wong3.",
            {"wong1": solved["wong1"] and helps("optkov").get("wong1", False)}
            | {p: not solved[p] for p in LARGE[1:]},
        ),
    ]


def _column(table: str, label: str) -> Column:
    return next(column for column in read_table(table).columns if column.label == label)


def _to_accuracy(column: Column, arithmetic: str) -> float:
    target = get_problem(column.problem).f_min + ACCURACY
    values = run_of(column, arithmetic).values
    return next((count for count, f in enumerate(values, 1) if f <= target), math.inf)


def _costs(table: str, arithmetic: str) -> dict[tuple[str, str], float]:
    """The evaluations of each column's run, by label and problem. Infinite if it did not finish."""
    runs = {(c.label, c.problem): run_of(c, arithmetic) for c in read_table(table).columns}
    return {key: len(run.values) if run.finished else math.inf for key, run in runs.items()}
