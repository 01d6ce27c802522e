"""The stepper for any run, as one file that needs no other."""

import inspect
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from algol_port import Result, minimize
from algol_port.core.methods import VERSIONS
from algol_port.core.names import choose
from algol_port.edition.rendering import render
from algol_port.edition.stepper.playback import Playback
from algol_port.edition.stepper.recording import record
from algol_port.traces.writing import replacing, require_writable

SUFFIXES = (".html", ".htm")


@dataclass(frozen=True)
class Stepper:
    """A page that steps through one run. A notebook shows it inline."""

    result: Result
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, whole or not at all."""
        require_writable(Path(path), SUFFIXES)
        with replacing(Path(path)) as draft:
            draft.write_bytes(self.html.encode(errors="replace"))

    def _repr_html_(self) -> str:
        """In a frame, the page's styles and keys stay its own, and so do another stepper's."""
        return (
            '<iframe title="The stepper" sandbox="allow-scripts"'
            f' style="width:100%;height:720px;border:0" srcdoc="{escape(self.html)}"></iframe>'
        )


def stepper(
    fun: Callable[..., Any],
    x0: ArrayLike,
    method: str = "flepomin",
    version: str = "faithful",
    *others: Any,
    title: str | None = None,
    **named: Any,
) -> Stepper:
    """Step through the listing of `method`, line by line, as it minimises `fun` from `x0`.

    The arguments are those of `minimize`, and `title` names the problem on the page. The picture
    calls `fun` and the constraints on a grid, beyond the calls of the run itself.

    >>> stepper(lambda x: (x[0] - 3) ** 2, [0.0], "simplex").result.x.round(3).tolist()
    [3.0]
    """
    if choose(version, VERSIONS, "version") != "faithful":
        raise ValueError(
            f"the stepper follows the listing, so its version is 'faithful', not {version!r}"
        )
    given = inspect.signature(minimize).bind(fun, x0, method, version, *others, **named).arguments
    # Both the run and the picture read the constraints and the bounds.
    given |= {name: list(each) for name, each in given.items() if isinstance(each, Iterator)}
    name = getattr(fun, "__name__", "")
    run = Playback(record(given), title or (name if name.isidentifier() else "f"))
    return Stepper(run.recording.result, render("stepper.html", run=run, alone=True))
