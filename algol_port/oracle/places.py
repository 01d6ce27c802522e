"""Where in the listings the faithful port stands, as a reader of the Algol would say it."""

import re
import sys
import traceback
from functools import cache

from algol_port.faithful.lines import Place, places
from algol_port.listings import source

_LABEL = re.compile(r"([A-Z][A-Z0-9 ]*):(?!=)")


@cache
def text(listing: str) -> dict[int, str]:
    return dict(enumerate(source(listing).splitlines(), 1))


@cache
def labels(listing: str) -> dict[int, str]:
    """For each line, the last label at or above it. The port has states that are not labels."""
    found, label = {}, ""
    for number, line in text(listing).items():
        found[number] = label = match[1] if (match := _LABEL.match(line)) else label
    return found


def here() -> list[Place]:
    """Called from an objective: the line that asked for it, then any line that called that one."""
    stack = places(traceback.walk_stack(sys._getframe()))
    return [place._replace(label=labels(place.listing)[place.line]) for place in stack]
