"""What a variation is, and the groups of methods that one can serve."""

from typing import NamedTuple

from algol_port.core.methods import METHODS, OVER_EITHER_INNER

EVERY = tuple(METHODS)
CONSTRAINED = ("powcon", "optkov", "sumt")
SIMPLEX = ("simplex",)
POW64 = ("pow64", *OVER_EITHER_INNER)
PARABOLAS = (*POW64, "zangwill")
MODIFIED = ("flepomin-modified",)
FLEPOMIN = ("flepomin", *MODIFIED, *CONSTRAINED)


class Variation(NamedTuple):
    source: str  # correction, prose, recovered or author
    methods: tuple[str, ...]
    overrides: tuple[type, ...]  # each a subclass of the method, or part of one, that it varies

    @property
    def summary(self) -> str:
        """The first line of its first class's docstring."""
        return (self.overrides[0].__doc__ or "").partition("\n")[0]
