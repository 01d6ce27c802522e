"""The family test of a recorded run, whole or printed to fewer digits."""

import io
from pathlib import Path

from algol_port.oracle.family import examine
from algol_port.traces.reading import load
from tests.oracle.making import table, text_of

LOGS = Path(__file__).with_name("logs")


def saved(method, name):
    return examine(method, trace := load(LOGS / name, method)), len(trace)


def examined(method, recorder, number=None, rows=None):
    source = recorder
    if number or rows:
        lines = table(recorder, number or "%r")[: rows and rows + 1]
        source = io.BytesIO(text_of(lines).encode())
    return examine(method, load(source, method))
