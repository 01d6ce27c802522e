"""Looking up a name that a user typed."""

from collections.abc import Collection
from difflib import get_close_matches


def choose(name: object, choices: Collection[str], what: str) -> str:
    """Return `name` in lower case, or refuse it and suggest the nearest of `choices`."""
    folded = str(name).lower()
    if folded in choices:
        return folded
    nearest = get_close_matches(folded, choices, n=1, cutoff=0.5)
    hint = f"did you mean {nearest[0]!r}? " if nearest else ""
    raise ValueError(f"unknown {what} {name!r}: {hint}(choose from {', '.join(choices)})")
