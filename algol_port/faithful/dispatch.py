"""The driver for each method."""

from collections.abc import Callable
from functools import partial

from algol_port.faithful import constrained_drivers, drivers
from algol_port.job import Job, Outcome

DRIVERS: dict[str, Callable[[Job], Outcome]] = {
    "simplex": drivers.simplex,
    "pow64": drivers.pow64,
    "flepomin": drivers.flepomin,
    "flepomin-modified": partial(drivers.flepomin, modified=True),
    "powcon": constrained_drivers.powcon,
    "optkov": constrained_drivers.optkov,
    "sumt": constrained_drivers.sumt,
}
