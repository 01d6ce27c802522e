"""What the commands share in printing."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import numpy as np
from rich.console import Console
from rich.progress import track

from algol_port.result import Result
from algol_port.solving.idle_options import idle_options

T = TypeVar("T")


def console() -> Console:
    """Standard output. A file or a pipe gets whole lines, not ones cut to 80 columns."""
    plain = Console(highlight=False, markup=False, emoji=False)
    if not plain.is_terminal:
        plain.width = 200
    return plain


def with_progress(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    """Show a bar while `items` are gone through, on a terminal only."""
    errors = Console(stderr=True)
    hidden = not errors.is_terminal
    return track(items, description, total, console=errors, transient=True, disable=hidden)


def note_idle_options(options: Mapping[str, Any], result: Result) -> None:
    for name, reason in idle_options(options, result).items():
        print(f"algol-port: note: {name} has no effect here: {reason}", file=sys.stderr)


def print_json(value: Mapping[str, Any]) -> None:
    print(json.dumps(_plain(value), allow_nan=False))


def _plain(value: Any) -> Any:
    """JSON has no arrays, no infinity and no NaN: the last two become null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
