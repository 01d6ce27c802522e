"""Opening a trace, in whichever form it comes."""

import os
import re
from collections.abc import Sequence
from itertools import chain
from typing import IO, TypeAlias

from algol_port.traces import json_lines, table, text
from algol_port.traces.cells import is_comment
from algol_port.traces.precision import EXACT
from algol_port.traces.recorder import Recorder
from algol_port.traces.trace import Trace

Source: TypeAlias = Recorder | str | os.PathLike[str] | IO[bytes]


def load(
    source: Source, method: str, columns: Sequence[str] | None = None, digits: int | None = None
) -> Trace:
    """Read `source` once, to its end. `method` says what a table with no header must hold."""
    if isinstance(source, Recorder):
        trace, digits = source._trace(), digits or EXACT.most
    elif isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            try:
                trace = _read(stream, method, columns)
            except ValueError as error:
                raise ValueError(f"{os.fspath(source)}: {error}") from None
    elif hasattr(source, "read") and isinstance(source.read(0), bytes):
        trace = _read(source, method, columns)
    else:
        raise ValueError("the trace must be a Recorder, a path, or a file opened in binary mode")
    trace.finish(digits)
    return trace


def _read(stream: IO[bytes], method: str, columns: Sequence[str] | None) -> Trace:
    rest = text.lines(stream)
    if not (head := text.head(rest)):
        raise ValueError("the trace is empty")
    first = next((line for line in head if not is_comment(line.text)), head[0])
    if re.match(r"\s*\[\s*(\{|$)", first.text):
        raise first.error("this is a JSON array, but a trace in JSON Lines has an object a line")
    if first.text.lstrip().startswith("{"):
        trace = json_lines.read(line for line in chain(head, rest) if not is_comment(line.text))
    else:
        trace = table.read(chain(head, rest), method, columns)
    if not len(trace):
        raise first.error("the trace holds no evaluations")
    return trace
