"""Which named corrections would explain a difference."""

from dataclasses import replace

import numpy as np

from algol_port.oracle.advice import outcome
from algol_port.oracle.finding import Finding, Miss
from algol_port.oracle.judge import judge
from algol_port.oracle.replay import Replay
from algol_port.oracle.settings import first_corrections, in_full
from algol_port.variations.catalogue import CORRECTIONS, corrections_for


def explain(replay: Replay, found: Finding, miss: Miss) -> tuple[list[str], list[str]]:
    """The names, and sentences about them. Each correction is switched the other way in turn."""
    every, on = corrections_for(replay.method), set(in_full(replay)["corrections"])

    def attempt(chosen: set[str]) -> Finding | None:
        """The finding with these corrections, if it gets past the difference."""
        options = replay.options | {"corrections": tuple(chosen)}
        other = replace(replay, version="corrected", options=options)
        if chosen == on or not _changes_the_point(other, found.followed, miss):
            return None
        try:
            better = judge(other)
        except ValueError:  # it needs a gradient that the file does not have
            return None
        return better if better.ends_alike or better.vouched > found.followed else None

    names, sentences = [], []
    for name in every:
        if better := attempt(chosen := on ^ {name}):
            names.append(name)
            how = "Leaving out the" if name in on else "The"
            setting = ",".join(each for each in every if each in chosen) or "none"
            sentences.append(
                f"{how} correction {name!r} would explain this. ({CORRECTIONS[name].summary})"
                f" With --set corrections={setting}, {outcome(better)}."
            )
    wholesale = {
        "every correction (--version corrected)": set(every),
        "the first release's corrections (--version corrected)": set(
            first_corrections(replay.method)
        ),
        "no correction (--version faithful)": set(),
    }
    for which, chosen in wholesale.items():
        if better := attempt(chosen):
            sentences.append(f"With {which}, {outcome(better)}.")
            names = names or [n for n in every if n in on ^ chosen and not attempt(chosen ^ {n})]
    return names, sentences


def _changes_the_point(other: Replay, index: int, miss: Miss) -> bool:
    """A cheap sieve: most corrections do not touch the evaluation in question."""
    asked = replace(other, noise=miss.replay.noise).point(index)
    if asked is None or miss.expected is None:
        return asked is not miss.expected
    return not np.array_equal(asked, miss.expected)
