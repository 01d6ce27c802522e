"""What she ran and did not print."""

from algol_port.variations.variation import Variation

RECOVERED: dict[str, Variation] = {}
