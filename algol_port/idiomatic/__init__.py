"""The seven procedures as one would write them today. They share no code with `faithful`.

Each class is the method of 1971, defects included, and its small methods are its steps.
"""

from algol_port.idiomatic.davidon import Davidon
from algol_port.idiomatic.fletcher import Fletcher
from algol_port.idiomatic.optkov import Optkov
from algol_port.idiomatic.powcon import Powcon
from algol_port.idiomatic.powell import Powell
from algol_port.idiomatic.simplex import NelderMead
from algol_port.idiomatic.sumt import Sumt

__all__ = ["Davidon", "Fletcher", "NelderMead", "Optkov", "Powcon", "Powell", "Sumt"]
