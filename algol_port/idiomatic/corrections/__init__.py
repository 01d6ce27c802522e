"""Named corrections. Each replaces a field or two of an algorithm's `Rules`."""

from algol_port.idiomatic.corrections.catalogue import CORRECTIONS, corrected, corrections_for

__all__ = ["CORRECTIONS", "corrected", "corrections_for"]
