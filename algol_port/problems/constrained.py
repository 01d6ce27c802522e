"""The four small problems with constraints: functions 1 to 4 of section 3.2."""

from dataclasses import replace

from algol_port.problems.notation import Matrix, Point, Vector, coordinates, cube, square
from algol_port.problems.problem import Problem, equalities, inequalities


def fiacco_mccormick(x: Point) -> float:
    x1, x2 = coordinates(x, 2)
    return cube(x1 + 1) / 3 + x2


def fiacco_mccormick_gradient(x: Point) -> Vector:
    x1, _ = coordinates(x, 2)
    return [square(x1 + 1), 1.0]


def fiacco_mccormick_constraints(x: Point) -> Vector:
    x1, x2 = coordinates(x, 2)
    return [x1 - 1, x2]


def fiacco_mccormick_jacobian(x: Point) -> Matrix:
    return [
        [1.0, 0.0],
        [0.0, 1.0],
    ]


FIACCO_MCCORMICK = Problem(
    name="fiacco-mccormick",
    title="Fiacco and McCormick's cubic in a quadrant",
    fun=fiacco_mccormick,
    jac=fiacco_mccormick_gradient,
    constraints=(inequalities(fiacco_mccormick_constraints, fiacco_mccormick_jacobian),),
    x0=(1.125, 0.125),
    f_min=8 / 3,
    x_min=(1.0, 0.0),
)


def rosen_suzuki(x: Point) -> float:
    x1, x2, x3, x4 = coordinates(x, 4)
    return x1 * x1 + x2 * x2 + 2 * x3 * x3 + x4 * x4 - 5 * x1 - 5 * x2 - 21 * x3 + 7 * x4


def rosen_suzuki_gradient(x: Point) -> Vector:
    x1, x2, x3, x4 = coordinates(x, 4)
    return [2 * x1 - 5, 2 * x2 - 5, 4 * x3 - 21, 2 * x4 + 7]


def rosen_suzuki_constraints(x: Point) -> Vector:
    x1, x2, x3, x4 = coordinates(x, 4)
    return [
        -x1 * x1 - x2 * x2 - x3 * x3 - x4 * x4 - x1 + x2 - x3 + x4 + 8,
        -x1 * x1 - 2 * x2 * x2 - x3 * x3 - 2 * x4 * x4 + x1 + x4 + 10,
        -2 * x1 * x1 - x2 * x2 - x3 * x3 - 2 * x1 + x2 + x4 + 5,
    ]


def rosen_suzuki_jacobian(x: Point) -> Matrix:
    x1, x2, x3, x4 = coordinates(x, 4)
    return [
        [-2 * x1 - 1, -2 * x2 + 1, -2 * x3 - 1, -2 * x4 + 1],
        [-2 * x1 + 1, -4 * x2, -2 * x3, -4 * x4 + 1],
        [-4 * x1 - 2, -2 * x2 + 1, -2 * x3, 1.0],
    ]


ROSEN_SUZUKI = Problem(
    name="rosen-suzuki",
    title="Rosen and Suzuki's quadratic with quadratic constraints",
    fun=rosen_suzuki,
    jac=rosen_suzuki_gradient,
    constraints=(inequalities(rosen_suzuki_constraints, rosen_suzuki_jacobian),),
    x0=(0.0, 0.0, 0.0, 0.0),
    f_min=-44.0,
    x_min=(0.0, 1.0, 2.0, -1.0),
)


def beale(x: Point) -> float:
    x1, x2, x3 = coordinates(x, 3)
    linear = 9 - 8 * x1 - 6 * x2 - 4 * x3
    return linear + 2 * x1 * x1 + 2 * x2 * x2 + x3 * x3 + 2 * x1 * x2 + 2 * x1 * x3


def beale_gradient(x: Point) -> Vector:
    x1, x2, x3 = coordinates(x, 3)
    return [
        -8 + 4 * x1 + 2 * x2 + 2 * x3,
        -6 + 4 * x2 + 2 * x1,
        -4 + 2 * x3 + 2 * x1,
    ]


def beale_constraints(x: Point) -> Vector:
    x1, x2, x3 = coordinates(x, 3)
    return [x1, x2, x3, -x1 - x2 - 2 * x3 + 3]


def beale_jacobian(x: Point) -> Matrix:
    return [
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0],
        [-1.0, -1.0, -2.0],
    ]


BEALE = Problem(
    name="beale",
    title="Beale's quadratic with linear constraints",
    fun=beale,
    jac=beale_gradient,
    constraints=(inequalities(beale_constraints, beale_jacobian),),
    x0=(0.1, 0.1, 0.1),  # inferred: f is 7.29 here, as at the head of her table
    f_min=1 / 9,
    x_min=(4 / 3, 7 / 9, 4 / 9),
)

BEALE_STATED = replace(
    BEALE, name="beale-stated", title=f"{BEALE.title}, from the stated start", x0=(0.5, 0.5, 0.5)
)


def powell_equality(x: Point) -> float:
    x1, x2, x3, x4, x5 = coordinates(x, 5)
    return x1 * x2 * x3 * x4 * x5


def powell_equality_gradient(x: Point) -> Vector:
    x1, x2, x3, x4, x5 = coordinates(x, 5)
    return [
        x2 * x3 * x4 * x5,
        x1 * x3 * x4 * x5,
        x1 * x2 * x4 * x5,
        x1 * x2 * x3 * x5,
        x1 * x2 * x3 * x4,
    ]


def powell_equality_constraints(x: Point) -> Vector:
    x1, x2, x3, x4, x5 = coordinates(x, 5)
    return [
        square(x1) + square(x2) + square(x3) + square(x4) + square(x5) - 10,
        x2 * x3 - 5 * x4 * x5,
        cube(x1) + cube(x2) + 1,
    ]


def powell_equality_jacobian(x: Point) -> Matrix:
    x1, x2, x3, x4, x5 = coordinates(x, 5)
    return [
        [2 * x1, 2 * x2, 2 * x3, 2 * x4, 2 * x5],
        [0.0, x3, x2, -5 * x5, -5 * x4],
        [3 * square(x1), 3 * square(x2), 0.0, 0.0, 0.0],
    ]


POWELL_EQUALITY = Problem(
    name="powell-equality",
    title="Powell's product with equality constraints",
    fun=powell_equality,
    jac=powell_equality_gradient,
    constraints=(equalities(powell_equality_constraints, powell_equality_jacobian),),
    x0=(-2.0, 1.5, 2.0, -1.0, -1.0),
    f_min=-2.919700408964,
    x_min=(-1.7171435704, 1.5957096902, 1.8272457529, -0.7636430782, -0.7636430782),
)
