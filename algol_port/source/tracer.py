"""Watching a port run, line by line. The ports hold no tracing code, so Python's tracer does it."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from algol_port.source.lines import listing_of


@contextmanager
def tracing(observe: Callable[[str, FrameType, str], None]) -> Iterator[None]:
    """Tell `observe` the listing, the frame and the event: a procedure's call, line or return.

    Procedures already under way are followed too. Their inner ones, such as DOT, are not.
    """

    def tracer(frame: FrameType, event: str, argument: object) -> Any:
        if "." in frame.f_code.co_qualname or not (listing := listing_of(frame)):
            return None
        observe(listing, frame, event)
        return tracer

    for frame, _ in traceback.walk_stack(sys._getframe()):
        if listing_of(frame):
            frame.f_trace = tracer
    earlier = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(earlier)
