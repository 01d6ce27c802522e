"""Whether a trace is of some sound form of a method, if not of the listing's own."""

from algol_port.oracle.family.examining import Family, examine

__all__ = ["Family", "examine"]
