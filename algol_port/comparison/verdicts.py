"""Making the runs, and saying of each whether the versions agree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from algol_port.agreement import first_difference
from algol_port.comparison.runs import Run


@dataclass(frozen=True)
class Verdict:
    """How the faithful port's run went, and where each other witness first parts from it."""

    run: Run
    evaluations: int
    f: float
    ending: str
    differences: dict[str, str | None]

    @property
    def identical(self) -> bool:
        return not any(self.differences.values())


def judge(runs: Iterable[Run]) -> Iterator[Verdict]:
    for run in runs:
        port = run.result("faithful")
        differences = {"idiomatic": first_difference(port, run.result("idiomatic"))}
        yield Verdict(run, port.nfev, port.fun, port.ending, differences)
