"""Causes that can be shown for a cell that does not match. Each is tried on every such cell."""


from algol_port.published.printed import Column, Entry
from algol_port.published.reruns import Rerun
from algol_port.published.verdicts import Finding


def explain(column: Column, entry: Entry, run: Rerun) -> Finding | None:
    return None
