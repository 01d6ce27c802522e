"""Slips of one token, planted in a running copy of the code.

`python -m tests.equivalence.slips [LISTING ...]` plants every one in the ports, and prints those
that the equivalence tests let through.
"""

import inspect
import re
import signal
import sys
from functools import cache
from types import ModuleType
from typing import NamedTuple

from algol_port.comparison.agreement import first_difference
from algol_port.core.methods import METHODS
from algol_port.listings import NAMES
from algol_port.source.lines import listing_line, port
from tests.equivalence.cases import run, sample, thesis_cases
from tests.equivalence.swapping import swapped
from tests.faithful.ruler import differences
from tests.listings import algol

TOKEN = re.compile(r'"[^"]*"|#.*|[\d.]+(?:e-?\d+)?|\w+|[<>=!]=|\S')
MISTAKEN_FOR = {
    **{"+": "-", "-": "+", "*": "/", "/": "*", "==": "!=", "!=": "=="},
    **{"<": "<= >", "<=": "< >=", ">": ">= <", ">=": "> <="},
    **{"and": "or", "or": "and", "not": "+", "True": "False", "False": "True"},
    **{"abs": "+", "sqrt": "+", "J": "I", "L": "H", "X1": "X2", "X2": "X1", "Y1": "Y2", "Y3": "Y1"},
    **{"FA": "FB", "FB": "FA", "FC": "FB", "DA": "DB", "DB": "DA", "DC": "DB"},
    **{"GA": "GB", "GB": "GA", "SG": "GHG", "GHG": "SG", "BL": "BU", "BU": "BL"},
}


class Slip(NamedTuple):
    module: ModuleType
    row: int
    token: re.Match
    wrong: str

    def text(self):
        line = self.token.string
        return line[: self.token.start()] + self.wrong + line[self.token.end() :]

    def lines(self):
        lines = inspect.getsource(self.module).splitlines()
        lines[self.row - 1] = self.text()
        return lines


def mistakes(token):
    if token.isdigit():
        return [str(int(token) + 1)]
    if token[0].isdigit():
        return [repr(2 * float(token) or 1.0)]
    return MISTAKEN_FOR.get(token, "").split()


def slips(module, rows):
    lines = inspect.getsource(module).splitlines()
    return [
        Slip(module, row, token, wrong)
        for row in rows
        for token in TOKEN.finditer(lines[row - 1])
        for wrong in mistakes(token[0])
    ]


def in_port(listing, lines):
    rows = range(1, len(inspect.getsource(port(listing)).splitlines()) + 1)
    return slips(port(listing), [row for row in rows if listing_line(listing, row) in lines])


def in_function(function):
    lines, first = inspect.getsourcelines(function)
    body = [row for row, text in enumerate(lines, first) if not re.search('def |"""', text)]
    return slips(inspect.getmodule(function), body)


def method_of(listing):
    return next(name for name, method in METHODS.items() if listing in method.listings)


@cache
def reference(case, version):
    return run(case, version)


def first_to_notice(slip, cases):
    """The first case on which the two versions now differ. An exception passes through."""
    versions = ["faithful", "idiomatic"]
    spoilt, sound = versions if "faithful" in slip.module.__name__ else reversed(versions)
    with swapped(slip.module, "\n".join(slip.lines())):
        differing = (c for c in cases if first_difference(run(c, spoilt), reference(c, sound)))
        return next(differing, None)


def sweep(listing):
    cases = sample(method_of(listing)) + thesis_cases(method_of(listing))
    lines = [number for number, line in algol.read(listing).items() if line.is_executable]
    planted, survivors = in_port(listing, lines), []
    for slip in planted:
        try:
            noticed = first_to_notice(slip, timed(cases))
        except Exception:  # which would fail the test as well
            continue
        if noticed:
            cases.sort(key=lambda case: case != noticed)  # it may well notice the next one too
        else:
            survivors.append(slip)
            print(f"  {slip.token[0]} -> {slip.wrong}: {' '.join(slip.text().split())}", flush=True)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    unseen = [slip for slip in survivors if not any(differences(listing, slip.lines()))]
    print(
        f"{listing}: {len(planted)} slips, of which {len(survivors)} pass the equivalence tests"
        f" and {len(unseen)} the correspondence test too",
        flush=True,
    )


def timed(cases):
    """A slip may make a loop that never asks for a point, and so never spends its budget."""
    for case in cases:
        signal.setitimer(signal.ITIMER_VIRTUAL, 3)
        yield case


def time_out(signal_number, frame):
    raise TimeoutError


if __name__ == "__main__":
    signal.signal(signal.SIGVTALRM, time_out)
    for name in sys.argv[1:] or NAMES:
        sweep(name)
