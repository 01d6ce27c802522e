"""Janine Asaadi's optimisation procedures of 1971: restored, ported and corrected."""

from importlib import import_module
from typing import TYPE_CHECKING

from algol_port.result import Result
from algol_port.solving.minimization import minimize
from algol_port.solving.scipy_bridge import scipy_method

__all__ = ["Result", "minimize", "plot", "scipy_method", "stepper"]

# These need Matplotlib, so each is loaded when it is first asked for.
_LATER = {"plot": "algol_port.plotting.figure", "stepper": "algol_port.edition.stepper.page"}

if TYPE_CHECKING:
    from algol_port.edition.stepper.page import stepper
    from algol_port.plotting.figure import plot

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LATER[name]), name)

    def __dir__():
        return [*globals(), *_LATER]
