"""The helical valley with π taken as 22/7, which is what FLEPOMIN's column was computed with."""

from dataclasses import replace

from algol_port.arithmetic.functions import arctan, sqrt
from algol_port.problems import get_problem
from algol_port.problems.notation import Point, Vector, coordinates, square


def _value_and_gradient(x: Point) -> tuple[float, Vector]:
    x1, x2, x3 = coordinates(x, 3)
    pi = type(x1)(22) / 7  # in the arithmetic of x
    r = sqrt(square(x1) + square(x2))
    angle = arctan(x2 / x1) if x1 else (pi / 2 if x2 >= 0 else -pi / 2)
    height = x3 - 10 * (angle + pi if x1 < 0 else angle) / (2 * pi)
    f = 100 * (square(height) + square(r - 1)) + square(x3)
    if r == 0:  # only SIMPLEX comes here, and it needs no gradient
        return f, []
    out, around = 200 * (r - 1) / r, 1000 * height / (pi * square(r))
    return f, [out * x1 + around * x2, out * x2 - around * x1, 200 * height + 2 * x3]


HELICAL_VALLEY_22_7 = replace(
    get_problem("helical-valley"),
    fun=lambda x: _value_and_gradient(x)[0],
    jac=lambda x: _value_and_gradient(x)[1],
)
