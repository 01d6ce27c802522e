"""The methods and versions, by name."""

from typing import NamedTuple


class Method(NamedTuple):
    title: str
    listings: tuple[str, ...]  # its own, then any other that belongs to it alone
    tolerance: str  # the option that `tol` sets
    constrained: bool = False


METHODS = {
    "simplex": Method("SIMPLEX", ("simplex",), "criter"),
    "pow64": Method("POW64", ("pow64",), "e"),
    "flepomin": Method("FLEPOMIN", ("flepomin",), "eps"),
    "flepomin-modified": Method("FLEPOMIN MODIFIED", ("flepomin-modified",), "eps"),
    "powcon": Method("POWCON", ("powcon",), "eps", constrained=True),
    "optkov": Method("OPTKOV", ("optkov",), "eps", constrained=True),
    "sumt": Method("SUMT", ("sumt", "sumt-flepomin"), "eps", constrained=True),
    "zangwill": Method("Zangwill's method", (), "e"),
}
PROCEDURES = tuple(name for name, method in METHODS.items() if method.listings)
OVER_EITHER_INNER = ("powcon", "optkov")  # these run over POW64 as well as FLEPOMIN
VERSIONS = ("faithful", "idiomatic", "corrected")
ARITHMETICS = ("double", "icl1900")


def uses_derivatives(method: str, inner: str | None) -> bool:
    """`inner` is that option's value, for a method that has it."""
    return (inner or method).startswith("flepomin")
