"""What a test of a method's family finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    """If it neither holds nor breaks, the trace could not be judged, and the summary says why."""

    holds: bool
    rules: tuple[str, ...]  # the variations that the program follows
    followed: int  # rows, from the first
    first_break: int | None  # an evaluation, counted from 1
    summary: str  # one line
    report: str  # the summary, and the sentences under it
