"""Whether a trace is of some sound form of a method, if not of the listing's own."""

from algol_port.oracle.family.answer import Family
from algol_port.traces.trace import Trace

__all__ = ["Family", "examine"]


def examine(method: str, trace: Trace) -> Family:
    summary = f"There is no test of the family of {method}."
    return Family(False, (), 0, None, summary, summary)
