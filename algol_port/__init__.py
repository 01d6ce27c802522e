"""Janine Asaadi's optimisation procedures of 1971: restored, ported and corrected."""

from algol_port.result import Result
from algol_port.solving.minimization import minimize
from algol_port.solving.scipy_bridge import scipy_method

__all__ = ["Result", "minimize", "scipy_method"]
