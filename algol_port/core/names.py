"""Looking up a name that a user typed."""

from collections.abc import Collection
from difflib import get_close_matches

# What the methods are called elsewhere.
ALIASES = {"nelder-mead": "simplex", "powell": "pow64", "dfp": "flepomin"}


def choose(name: object, choices: Collection[str], what: str) -> str:
    """The one of `choices` that `name` means. Otherwise refuse it, and suggest the nearest."""
    folded = str(name).lower()
    if folded in choices:
        return folded
    if ALIASES.get(folded) in choices:
        return ALIASES[folded]
    nearest = get_close_matches(folded, choices, n=1, cutoff=0.5)
    hint = f"did you mean {nearest[0]!r}? " if nearest else ""
    raise ValueError(f"unknown {what} {name!r}: {hint}(choose from {', '.join(choices)})")
