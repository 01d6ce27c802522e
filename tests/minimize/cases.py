"""What the tests of `minimize` share."""

import numpy as np

from algol_port.core.methods import METHODS, VERSIONS

CONSTRAINED = [name for name, method in METHODS.items() if method.constrained]
UNCONSTRAINED = [name for name in METHODS if name not in CONSTRAINED]
EVERY_VERSION = [
    (name, version)
    for name, method in METHODS.items()
    for version in VERSIONS
    if method.listings or version != "faithful"
]


def q(x):
    return (x[0] - 1) ** 2 + (x[1] - 2) ** 2


def q_gradient(x):
    return 2 * (np.asarray(x) - [1, 2])


def at_least_zero(fun):
    return {"type": "ineq", "fun": fun}


def zero(fun):
    return {"type": "eq", "fun": fun}


class Recorded:
    """A function that keeps the points it is called at, and its values there."""

    def __init__(self, fun):
        self.fun, self.points, self.values = fun, [], []

    def __call__(self, x):
        self.points.append(x)
        self.values.append(self.fun(x))
        return self.values[-1]
