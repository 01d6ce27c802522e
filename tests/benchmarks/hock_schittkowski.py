"""Fifty problems from Hock and Schittkowski's collection (1981), at their starts.

Numbers 35, 43, 78, 100 and 113 are left out: the thesis has them.
"""

from numpy import arcsin, array, exp, log, pi, prod, sin, sqrt

from tests.benchmarks.case import Collection

CASES = Collection()
FREE = (None, None)
POSITIVE = (0, None)


def least(f, **constraints):
    return {"f": f, **constraints}


# Bounds alone


@CASES.problem(x0=[-2, 1], minima=[0.0504261879, 4.9412293], bounds=[FREE, (1.5, None)])
def hs2(x1, x2):
    return least(100 * (x2 - x1**2) ** 2 + (1 - x1) ** 2)


@CASES.problem(x0=[0, 0], minima=[-sqrt(3) / 2 - pi / 3], bounds=[(-1.5, 4), (-3, 3)])
def hs5(x1, x2):
    return least(sin(x1 + x2) + (x1 - x2) ** 2 - 1.5 * x1 + 2.5 * x2 + 1)


@CASES.problem(x0=[2] * 5, minima=[1], bounds=[(0, i) for i in range(1, 6)])
def hs45(*x):
    return least(2 - prod(x) / 120)


@CASES.problem(x0=[9] * 10, minima=[-45.77846971], bounds=[(2.001, 9.999)] * 10)
def hs110(*x):
    x = array(x)
    return least(sum(log(x - 2) ** 2 + log(10 - x) ** 2) - prod(x) ** 0.2)


# Equalities


@CASES.problem(x0=[-1.2, 1], minima=[0])
def hs6(x1, x2):
    return least((1 - x1) ** 2, eq=[10 * (x2 - x1**2)])


@CASES.problem(x0=[2, 2], minima=[-sqrt(3)])
def hs7(x1, x2):
    return least(log(1 + x1**2) - x2, eq=[(1 + x1**2) ** 2 + x2**2 - 4])


@CASES.problem(x0=[-2.6, 2, 2], minima=[0])
def hs26(x1, x2, x3):
    return least((x1 - x2) ** 2 + (x2 - x3) ** 4, eq=[(1 + x2**2) * x1 + x3**4 - 3])


@CASES.problem(x0=[2, 2, 2], minima=[0.04])
def hs27(x1, x2, x3):
    return least(0.01 * (x1 - 1) ** 2 + (x2 - x1**2) ** 2, eq=[x1 + x3**2 + 1])


@CASES.problem(x0=[2] * 4, minima=[-1])
def hs39(x1, x2, x3, x4):
    return least(-x1, eq=[x2 - x1**3 - x3**2, x1**2 - x2 - x4**2])


@CASES.problem(x0=[0.8] * 4, minima=[-0.25])
def hs40(x1, x2, x3, x4):
    return least(-x1 * x2 * x3 * x4, eq=[x1**3 + x2**2 - 1, x1**2 * x4 - x3, x4**2 - x2])


@CASES.problem(x0=[sqrt(2) / 2, 1.75, 0.5, 2, 2], minima=[0])
def hs46(x1, x2, x3, x4, x5):
    f = (x1 - x2) ** 2 + (x3 - 1) ** 2 + (x4 - 1) ** 4 + (x5 - 1) ** 6
    return least(f, eq=[x1**2 * x4 + sin(x4 - x5) - 1, x2 + x3**4 * x4**2 - 2])


@CASES.problem(x0=[2] * 5, minima=[1859 / 349])
def hs52(x1, x2, x3, x4, x5):
    f = (4 * x1 - x2) ** 2 + (x2 + x3 - 2) ** 2 + (x4 - 1) ** 2 + (x5 - 1) ** 2
    return least(f, eq=[x1 + 3 * x2, x3 + x4 - 2 * x5, x2 - x5])


@CASES.problem(x0=[1, 1, 1, *arcsin(sqrt([1 / 4.2] * 3 + [5 / 7.2]))], minima=[-3.456])
def hs56(x1, x2, x3, *angles):
    lengths = array([x1, x2, x3, x1 + 2 * x2 + 2 * x3])
    return least(-x1 * x2 * x3, eq=lengths - [4.2, 4.2, 4.2, 7.2] * sin(angles) ** 2)


@CASES.problem(x0=[0, 0, 0], minima=[-143.6461422])
def hs61(x1, x2, x3):
    f = 4 * x1**2 + 2 * x2**2 + 2 * x3**2 - 33 * x1 + 16 * x2 - 24 * x3
    return least(f, eq=[3 * x1 - 2 * x2**2 - 7, 4 * x1 - x3**2 - 11])


@CASES.problem(x0=[2] * 5, minima=[0.24150513])
def hs77(x1, x2, x3, x4, x5):
    f = (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x3 - 1) ** 2 + (x4 - 1) ** 4 + (x5 - 1) ** 6
    return least(f, eq=[x1**2 * x4 + sin(x4 - x5) - 2 * sqrt(2), x2 + x3**4 * x4**2 - 8 - sqrt(2)])


@CASES.problem(x0=[2] * 5, minima=[0.0787768209])
def hs79(x1, x2, x3, x4, x5):
    f = (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x2 - x3) ** 2 + (x3 - x4) ** 4 + (x4 - x5) ** 4
    eq = [x1 + x2**2 + x3**3 - 2 - 3 * sqrt(2), x2 - x3**2 + x4 + 2 - 2 * sqrt(2), x1 * x5 - 2]
    return least(f, eq=eq)


# Inequalities


@CASES.problem(x0=[-10, 10], minima=[-1])
def hs10(x1, x2):
    return least(x1 - x2, ineq=[-3 * x1**2 + 2 * x1 * x2 - x2**2 + 1])


@CASES.problem(x0=[4.9, 0.1], minima=[-8.498464223])
def hs11(x1, x2):
    return least((x1 - 5) ** 2 + x2**2 - 25, ineq=[x2 - x1**2])


@CASES.problem(x0=[0, 0], minima=[-30])
def hs12(x1, x2):
    return least(x1**2 / 2 + x2**2 - x1 * x2 - 7 * x1 - 7 * x2, ineq=[25 - 4 * x1**2 - x2**2])


@CASES.problem(x0=[2, 2], minima=[1])
def hs22(x1, x2):
    return least((x1 - 2) ** 2 + (x2 - 1) ** 2, ineq=[2 - x1 - x2, x2 - x1**2])


@CASES.problem(x0=[1, 1, 1], minima=[-16 * sqrt(2)])
def hs29(x1, x2, x3):
    return least(-x1 * x2 * x3, ineq=[48 - x1**2 - 2 * x2**2 - 4 * x3**2])


# Inequalities and bounds


@CASES.problem(x0=[-2, 1], minima=[306.5, 360.379767], bounds=[(None, 0.5), FREE])
def hs15(x1, x2):
    return least(100 * (x2 - x1**2) ** 2 + (1 - x1) ** 2, ineq=[x1 * x2 - 1, x1 + x2**2])


@CASES.problem(x0=[2, 2], minima=[5], bounds=[(2, 50), (0, 50)])
def hs18(x1, x2):
    return least(0.01 * x1**2 + x2**2, ineq=[x1 * x2 - 25, x1**2 + x2**2 - 25])


@CASES.problem(x0=[20.1, 5.84], minima=[-6961.81381], bounds=[(13, 100), (0, 100)])
def hs19(x1, x2):
    ineq = [(x1 - 5) ** 2 + (x2 - 5) ** 2 - 100, 82.81 - (x1 - 6) ** 2 - (x2 - 5) ** 2]
    return least((x1 - 10) ** 3 + (x2 - 20) ** 3, ineq=ineq)


@CASES.problem(x0=[3, 1], minima=[2], bounds=[(-50, 50)] * 2)
def hs23(x1, x2):
    ineq = [x1 + x2 - 1, x1**2 + x2**2 - 1, 9 * x1**2 + x2**2 - 9, x1**2 - x2, x2**2 - x1]
    return least(x1**2 + x2**2, ineq=ineq)


@CASES.problem(x0=[0, 1.05, 2.9], minima=[-log(log(10))], bounds=[(0, 100), (0, 100), (0, 10)])
def hs34(x1, x2, x3):
    return least(-x1, ineq=[x2 - exp(x1), x3 - exp(x2)])


@CASES.problem(x0=[10, 10, 10], minima=[-3300], bounds=[(0, 20), (0, 11), (0, 42)])
def hs36(x1, x2, x3):
    return least(-x1 * x2 * x3, ineq=[72 - x1 - 2 * x2 - 2 * x3])


@CASES.problem(x0=[0] * 4, minima=[-15, -13], bounds=[POSITIVE] * 4)
def hs44(x1, x2, x3, x4):
    first = [8 - x1 - 2 * x2, 12 - 4 * x1 - x2, 12 - 3 * x1 - 4 * x2]
    second = [8 - 2 * x3 - x4, 8 - x3 - 2 * x4, 5 - x3 - x4]
    return least(x1 - x2 - x3 - x1 * x3 + x1 * x4 + x2 * x3 - x2 * x4, ineq=first + second)


@CASES.problem(x0=[1, 1, 1], minima=[6299.842428], bounds=[(1e-5, None)] * 3)
def hs64(x1, x2, x3):
    f = 5 * x1 + 50000 / x1 + 20 * x2 + 72000 / x2 + 10 * x3 + 144000 / x3
    return least(f, ineq=[1 - 4 / x1 - 32 / x2 - 120 / x3])


@CASES.problem(x0=[-5, 5, 0], minima=[0.9535288567], bounds=[(-4.5, 4.5), (-4.5, 4.5), (-5, 5)])
def hs65(x1, x2, x3):
    f = (x1 - x2) ** 2 + (x1 + x2 - 10) ** 2 / 9 + (x3 - 5) ** 2
    return least(f, ineq=[48 - x1**2 - x2**2 - x3**2])


@CASES.problem(x0=[0.5] * 4, minima=[-4.681818181], bounds=[POSITIVE] * 4)
def hs76(x1, x2, x3, x4):
    f = x1**2 + x2**2 / 2 + x3**2 + x4**2 / 2 - x1 * x3 + x3 * x4 - x1 - 3 * x2 + x3 - x4
    ineq = [5 - x1 - 2 * x2 - x3 - x4, 4 - 3 * x1 - x2 - 2 * x3 + x4, x2 + 4 * x3 - 1.5]
    return least(f, ineq=ineq)


@CASES.problem(x0=[6, 3, 0.4, 0.2, 6, 6, 1, 0.5], minima=[3.9511634396], bounds=[(0.1, 10)] * 8)
def hs104(x1, x2, x3, x4, x5, x6, x7, x8):
    f = 0.4 * (x1 / x7) ** 0.67 + 0.4 * (x2 / x8) ** 0.67 + 10 - x1 - x2
    ineq = [
        1 - 0.0588 * x5 * x7 - 0.1 * x1,
        1 - 0.0588 * x6 * x8 - 0.1 * x1 - 0.1 * x2,
        1 - 4 * x3 / x5 - 2 / (x3**0.71 * x5) - 0.0588 * x7 / x3**1.3,
        1 - 4 * x4 / x6 - 2 / (x4**0.71 * x6) - 0.0588 * x8 / x4**1.3,
    ]
    return least(f, ineq=[*ineq, f - 1, 4.2 - f])


@CASES.problem(
    x0=[5000, 5000, 5000, 200, 350, 150, 225, 425],
    minima=[7049.248021],  # as later authors give it; the collection's 7049.330923 is not minimal
    bounds=[(100, 10000)] + [(1000, 10000)] * 2 + [(10, 1000)] * 5,
)
def hs106(x1, x2, x3, x4, x5, x6, x7, x8):
    linear = [1 - 0.0025 * (x4 + x6), 1 - 0.0025 * (x5 + x7 - x4), 1 - 0.01 * (x8 - x5)]
    bilinear = [
        x1 * x6 - 833.33252 * x4 - 100 * x1 + 83333.333,
        x2 * x7 - 1250 * x5 - x2 * x4 + 1250 * x4,
        x3 * x8 - 1250000 - x3 * x5 + 2500 * x5,
    ]
    return least(x1 + x2 + x3, ineq=linear + bilinear)


# Equalities with inequalities, bounds or both


@CASES.problem(x0=[2, 2], minima=[9 - 2.875 * sqrt(7)])
def hs14(x1, x2):
    return least((x1 - 2) ** 2 + (x2 - 1) ** 2, eq=[x1 - 2 * x2 + 1], ineq=[1 - x1**2 / 4 - x2**2])


@CASES.problem(x0=[0.1, 0.7, 0.2], minima=[1], bounds=[POSITIVE] * 3)
def hs32(x1, x2, x3):
    f = (x1 + 3 * x2 + x3) ** 2 + 4 * (x1 - x2) ** 2
    return least(f, eq=[1 - x1 - x2 - x3], ineq=[6 * x2 + 4 * x3 - x1**3 - 3])


@CASES.problem(x0=[0.7, 0.2, 0.1], minima=[-26272.51448], bounds=[(0, 1)] * 3)
def hs62(x1, x2, x3):
    first = log((x1 + x2 + x3 + 0.03) / (0.09 * x1 + x2 + x3 + 0.03))
    second = log((x2 + x3 + 0.03) / (0.07 * x2 + x3 + 0.03))
    third = log((x3 + 0.03) / (0.13 * x3 + 0.03))
    return least(-32.174 * (255 * first + 280 * second + 290 * third), eq=[x1 + x2 + x3 - 1])


@CASES.problem(x0=[2, 2, 2], minima=[961.7151721], bounds=[POSITIVE] * 3)
def hs63(x1, x2, x3):
    f = 1000 - x1**2 - 2 * x2**2 - x3**2 - x1 * x2 - x1 * x3
    return least(f, eq=[8 * x1 + 14 * x2 + 7 * x3 - 56, x1**2 + x2**2 + x3**2 - 25])


@CASES.problem(x0=[1, 5, 5, 1], minima=[17.0140173], bounds=[(1, 5)] * 4)
def hs71(x1, x2, x3, x4):
    f = x1 * x4 * (x1 + x2 + x3) + x3
    return least(f, eq=[x1**2 + x2**2 + x3**2 + x4**2 - 40], ineq=[x1 * x2 * x3 * x4 - 25])


@CASES.problem(x0=[1] * 4, minima=[29.894378], bounds=[POSITIVE] * 4)
def hs73(*x):
    x = array(x)
    spread = sqrt(x**2 @ [0.28, 0.19, 20.5, 0.62])
    ineq = [x @ [2.3, 5.6, 11.1, 1.3] - 5, x @ [12, 11.9, 41.8, 52.1] - 21 - 1.645 * spread]
    return least(x @ [24.55, 26.75, 39, 40.5], eq=[sum(x) - 1], ineq=ineq)


@CASES.problem(x0=[0] * 4, minima=[5126.4981], bounds=[(0, 1200)] * 2 + [(-0.55, 0.55)] * 2)
def hs74(x1, x2, x3, x4):
    eq = [
        1000 * sin(-x3 - 0.25) + 1000 * sin(-x4 - 0.25) + 894.8 - x1,
        1000 * sin(x3 - 0.25) + 1000 * sin(x3 - x4 - 0.25) + 894.8 - x2,
        1000 * sin(x4 - 0.25) + 1000 * sin(x4 - x3 - 0.25) + 1294.8,
    ]
    f = 3 * x1 + 1e-6 * x1**3 + 2 * x2 + 2e-6 / 3 * x2**3
    return least(f, eq=eq, ineq=[x4 - x3 + 0.55, x3 - x4 + 0.55])


# Held out: the corrections were settled on the forty above before these were first run


@CASES.problem(x0=[-2, 1], minima=[0], bounds=[FREE, (-1.5, None)])
def hs1(x1, x2):
    return least(100 * (x2 - x1**2) ** 2 + (1 - x1) ** 2)


@CASES.problem(x0=[10, 1], minima=[0], bounds=[FREE, POSITIVE])
def hs3(x1, x2):
    return least(x2 + 1e-5 * (x2 - x1) ** 2)


@CASES.problem(x0=[1, 0.5], minima=[-1], bounds=[POSITIVE] * 2)
def hs24(x1, x2):
    f = ((x1 - 3) ** 2 - 9) * x2**3 / (27 * sqrt(3))
    return least(f, ineq=[x1 / sqrt(3) - x2, x1 + sqrt(3) * x2, 6 - x1 - sqrt(3) * x2])


@CASES.problem(x0=[-4, 1, 1], minima=[0])
def hs28(x1, x2, x3):
    return least((x1 + x2) ** 2 + (x2 + x3) ** 2, eq=[x1 + 2 * x2 + 3 * x3 - 1])


@CASES.problem(x0=[10, 10, 10], minima=[-3456], bounds=[(0, 42)] * 3)
def hs37(x1, x2, x3):
    return least(-x1 * x2 * x3, ineq=[72 - x1 - 2 * x2 - 2 * x3, x1 + 2 * x2 + 2 * x3])


@CASES.problem(x0=[1] * 4, minima=[28 - 10 * sqrt(2)])
def hs42(x1, x2, x3, x4):
    f = (x1 - 1) ** 2 + (x2 - 2) ** 2 + (x3 - 3) ** 2 + (x4 - 4) ** 2
    return least(f, eq=[x1 - 2, x3**2 + x4**2 - 2])


@CASES.problem(x0=[3, 5, -3, 2, -2], minima=[0])
def hs48(x1, x2, x3, x4, x5):
    f = (x1 - 1) ** 2 + (x2 - x3) ** 2 + (x4 - x5) ** 2
    return least(f, eq=[x1 + x2 + x3 + x4 + x5 - 5, x3 - 2 * (x4 + x5) + 3])


@CASES.problem(x0=[2] * 5, minima=[176 / 43], bounds=[(-10, 10)] * 5)
def hs53(x1, x2, x3, x4, x5):
    f = (x1 - x2) ** 2 + (x2 + x3 - 2) ** 2 + (x4 - 1) ** 2 + (x5 - 1) ** 2
    return least(f, eq=[x1 + 3 * x2, x3 + x4 - 2 * x5, x2 - x5])


@CASES.problem(x0=[2] * 3, minima=[0.0325682003], bounds=[(-10, 10)] * 3)
def hs60(x1, x2, x3):
    f = (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x2 - x3) ** 4
    return least(f, eq=[x1 * (1 + x2**2) + x3**4 - 4 - 3 * sqrt(2)])


@CASES.problem(x0=[0, 1.05, 2.9], minima=[0.5181632741], bounds=[(0, 100), (0, 100), (0, 10)])
def hs66(x1, x2, x3):
    return least(0.2 * x3 - 0.8 * x1, ineq=[x2 - exp(x1), x3 - exp(x2)])
