"""K. P. Wong's three problems: functions 5 to 7 of section 3.2."""

from dataclasses import replace

from algol_port.problems.notation import (
    Matrix,
    Point,
    Vector,
    coordinates,
    cube,
    dense,
    fifth,
    fourth,
    sixth,
    square,
)
from algol_port.problems.problem import Problem, inequalities


def wong1(x: Point) -> float:
    x1, x2, x3, x4, x5, x6, x7 = coordinates(x, 7)
    return (
        square(x1 - 10) + 5 * square(x2 - 12) + fourth(x3) + 3 * square(x4 - 11) + 10 * sixth(x5)
        + 7 * square(x6) + fourth(x7) - 4 * x6 * x7 - 10 * x6 - 8 * x7
    )  # fmt: skip


def wong1_gradient(x: Point) -> Vector:
    x1, x2, x3, x4, x5, x6, x7 = coordinates(x, 7)
    return [
        2 * (x1 - 10), 10 * (x2 - 12), 4 * cube(x3), 6 * (x4 - 11), 60 * fifth(x5),
        14 * x6 - 4 * x7 - 10, 4 * cube(x7) - 4 * x6 - 8,
    ]  # fmt: skip


def wong1_constraints(x: Point) -> Vector:
    x1, x2, x3, x4, x5, x6, x7 = coordinates(x, 7)
    return [
        -2 * square(x1) - 3 * fourth(x2) - x3 - 4 * square(x4) - 5 * x5 + 127,
        -7 * x1 - 3 * x2 - 10 * square(x3) - x4 + x5 + 282,
        -23 * x1 - square(x2) - 6 * square(x6) + 8 * x7 + 196,
        -4 * square(x1) - square(x2) + 3 * x1 * x2 - 2 * square(x3) - 5 * x6 + 11 * x7,
    ]


def wong1_jacobian(x: Point) -> Matrix:
    x1, x2, x3, x4, _, x6, _ = coordinates(x, 7)
    return [
        [-4 * x1, -12 * cube(x2), -1.0, -8 * x4, -5.0, 0.0, 0.0],
        [-7.0, -3.0, -20 * x3, -1.0, 1.0, 0.0, 0.0],
        [-23.0, -2 * x2, 0.0, 0.0, 0.0, -12 * x6, 8.0],
        [-8 * x1 + 3 * x2, -2 * x2 + 3 * x1, -4 * x3, 0.0, 0.0, -5.0, 11.0],
    ]


WONG1 = Problem(
    name="wong1",
    title="Wong's problem in 7 variables",
    fun=wong1,
    jac=wong1_gradient,
    constraints=(inequalities(wong1_constraints, wong1_jacobian),),
    x0=(1.0, 2.0, 0.0, 4.0, 0.0, 1.0, 1.0),
    f_min=680.6300573744,
    x_min=(
        2.3304993729, 1.9513723729, -0.4775413924, 4.3657262337, -0.6244869705,
        1.0381310186, 1.5942267116,
    ),
)  # fmt: skip


def shared_terms(x: Point) -> float:
    """The terms in x1 to x10, with which both wong2 and wong3 begin."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = coordinates(x, 10)
    return (
        square(x1) + square(x2) + x1 * x2 - 14 * x1 - 16 * x2 + square(x3 - 10)
        + 4 * square(x4 - 5) + square(x5 - 3) + 2 * square(x6 - 1) + 5 * square(x7)
        + 7 * square(x8 - 11) + 2 * square(x9 - 10) + square(x10 - 7)
    )  # fmt: skip


def wong2(x: Point) -> float:
    return shared_terms(x) + 45


def wong2_gradient(x: Point) -> Vector:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = coordinates(x, 10)
    return [
        2 * x1 + x2 - 14, 2 * x2 + x1 - 16, 2 * (x3 - 10), 8 * (x4 - 5), 2 * (x5 - 3),
        4 * (x6 - 1), 10 * x7, 14 * (x8 - 11), 4 * (x9 - 10), 2 * (x10 - 7),
    ]  # fmt: skip


def wong2_constraints(x: Point) -> Vector:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = coordinates(x, 10)
    return [
        -3 * square(x1 - 2) - 4 * square(x2 - 3) - 2 * square(x3) + 7 * x4 + 120,
        -5 * square(x1) - 8 * x2 - square(x3 - 6) + 2 * x4 + 40,
        -0.5 * square(x1 - 8) - 2 * square(x2 - 4) - 3 * square(x5) + x6 + 30,
        -square(x1) - 2 * square(x2 - 2) + 2 * x1 * x2 - 14 * x5 + 6 * x6,
        -4 * x1 - 5 * x2 + 3 * x7 - 9 * x8 + 105,
        -10 * x1 + 8 * x2 + 17 * x7 - 2 * x8,
        3 * x1 - 6 * x2 - 12 * square(x9 - 8) + 7 * x10,
        8 * x1 - 2 * x2 - 5 * x9 + 2 * x10 + 12,
    ]


def wong2_jacobian(x: Point) -> Matrix:
    x1, x2, x3, _, x5, _, _, _, x9, _ = coordinates(x, 10)
    rows = [
        {1: -6 * (x1 - 2), 2: -8 * (x2 - 3), 3: -4 * x3, 4: 7.0},
        {1: -10 * x1, 2: -8.0, 3: -2 * (x3 - 6), 4: 2.0},
        {1: 8 - x1, 2: -4 * (x2 - 4), 5: -6 * x5, 6: 1.0},
        {1: -2 * x1 + 2 * x2, 2: -4 * (x2 - 2) + 2 * x1, 5: -14.0, 6: 6.0},
        {1: -4.0, 2: -5.0, 7: 3.0, 8: -9.0},
        {1: -10.0, 2: 8.0, 7: 17.0, 8: -2.0},
        {1: 3.0, 2: -6.0, 9: -24 * (x9 - 8), 10: 7.0},
        {1: 8.0, 2: -2.0, 9: -5.0, 10: 2.0},
    ]
    return dense(10, rows)


WONG2 = Problem(
    name="wong2",
    title="Wong's problem in 10 variables",
    fun=wong2,
    jac=wong2_gradient,
    constraints=(inequalities(wong2_constraints, wong2_jacobian),),
    x0=(2.0, 3.0, 5.0, 5.0, 1.0, 2.0, 7.0, 3.0, 6.0, 10.0),
    f_min=24.30620906818,
    x_min=(
        2.1719963713, 2.3636829737, 8.7739257385, 5.0959844879, 0.9906547650,
        1.4305739789, 1.3216442082, 9.8287258079, 8.2800916701, 8.3759266639,
    ),
)  # fmt: skip


def halves(x: Point) -> tuple[Vector, Vector]:
    """The ten variables that wong3 shares with wong2, and the ten that it adds."""
    values = coordinates(x, 20)
    return values[:10], values[10:]


def wong3(x: Point) -> float:
    shared, (x11, x12, x13, x14, x15, x16, x17, x18, x19, x20) = halves(x)
    return (
        shared_terms(shared) + square(x11 - 9) + 10 * square(x12 - 1) + 5 * square(x13 - 7)
        + 4 * square(x14 - 14) + 27 * square(x15 - 1) + fourth(x16) + square(x17 - 2)
        + 13 * square(x18 - 2) + square(x19 - 3) + square(x20) + 95
    )  # fmt: skip


def wong3_gradient(x: Point) -> Vector:
    shared, (x11, x12, x13, x14, x15, x16, x17, x18, x19, x20) = halves(x)
    return [
        *wong2_gradient(shared),
        2 * (x11 - 9), 20 * (x12 - 1), 10 * (x13 - 7), 8 * (x14 - 14), 54 * (x15 - 1),
        4 * cube(x16), 2 * (x17 - 2), 26 * (x18 - 2), 2 * (x19 - 3), 2 * x20,
    ]  # fmt: skip


def wong3_constraints(x: Point, constant: float = 19) -> Vector:
    """The scan has -19 for the constant, but Asaadi's results are those of +19."""
    shared, (x11, x12, x13, x14, x15, x16, x17, x18, x19, x20) = halves(x)
    x1, x2 = shared[:2]
    return [
        *wong2_constraints(shared),
        -x1 - x2 - 4 * x11 + 21 * x12,
        -square(x1) - 15 * x11 + 8 * x12 + 28,
        -4 * x1 - 9 * x2 - 5 * square(x13) + 9 * x14 + 87,
        -3 * x1 - 4 * x2 - 3 * square(x13 - 6) + 14 * x14 + 10,
        -14 * square(x1) - 35 * x15 + 79 * x16 + 92,
        -15 * square(x2) - 11 * x15 + 61 * x16 + 54,
        -5 * square(x1) - 2 * x2 - 9 * fourth(x17) + x18 + 68,
        -square(x1) + x2 - 19 * x19 + 20 * x20 + constant,
        -7 * square(x1) - 5 * square(x2) - square(x19) + 30 * x20,
    ]


def wong3_scanned_constraints(x: Point) -> Vector:
    return wong3_constraints(x, constant=-19)


def wong3_jacobian(x: Point) -> Matrix:
    shared, (_, _, x13, _, _, _, x17, _, x19, _) = halves(x)
    x1, x2 = shared[:2]
    rows = [
        {1: -1.0, 2: -1.0, 11: -4.0, 12: 21.0},
        {1: -2 * x1, 11: -15.0, 12: 8.0},
        {1: -4.0, 2: -9.0, 13: -10 * x13, 14: 9.0},
        {1: -3.0, 2: -4.0, 13: -6 * (x13 - 6), 14: 14.0},
        {1: -28 * x1, 15: -35.0, 16: 79.0},
        {2: -30 * x2, 15: -11.0, 16: 61.0},
        {1: -10 * x1, 2: -2.0, 17: -36 * cube(x17), 18: 1.0},
        {1: -2 * x1, 2: 1.0, 19: -19.0, 20: 20.0},
        {1: -14 * x1, 2: -10 * x2, 19: -2 * x19, 20: 30.0},
    ]
    return [row + [0.0] * 10 for row in wong2_jacobian(shared)] + dense(20, rows)


WONG3 = Problem(
    name="wong3",
    title="Wong's problem in 20 variables",
    fun=wong3,
    jac=wong3_gradient,
    constraints=(inequalities(wong3_constraints, wong3_jacobian),),
    x0=(*WONG2.x0, 2.0, 2.0, 6.0, 15.0, 1.0, 2.0, 1.0, 2.0, 1.0, 3.0),
    f_min=130.4896282959,
    x_min=(
        2.0469744653, 2.2095360714, 8.7445335851, 5.0628125618, 0.9567727898,
        1.4378344022, 1.3378908048, 9.9753437995, 8.1752611484, 8.4597910813,
        2.3109266771, 1.3567505772, 6.1058813986, 14.1647400860, 0.9983770077,
        0.4952933090, 1.4922716045, 2.0003264690, 2.6432859722, 2.0242646739,
    ),
)  # fmt: skip

WONG3_SCANNED = replace(
    WONG3,
    name="wong3-scanned",
    title=f"{WONG3.title}, with the scan's constant -19",
    constraints=(inequalities(wong3_scanned_constraints, wong3_jacobian),),
    f_min=133.7282761678,
    x_min=(
        2.1752161939, 2.3528504064, 8.7664476644, 5.0669316909, 0.9886673843,
        1.4309998462, 1.3294829562, 9.8359257846, 8.2872770815, 8.3701783348,
        2.2758276476, 1.3586225255, 6.0771860522, 14.1708299997, 0.9962344634,
        0.6556910594, 1.4665902550, 2.0003613173, 1.0465879781, 2.0631943334,
    ),
)  # fmt: skip
