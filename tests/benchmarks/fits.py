"""Fourteen curve fits, most of them badly scaled.

The measured data and their first minima are from NIST's Statistical Reference Datasets, read in
public copies. SciPy's least_squares found the other minima.
"""

from numpy import array, cos, exp, expm1, geomspace, linspace, log

from tests.benchmarks.case import Collection

CASES = Collection()


# NIST's reference data, from the first of its two starts


@CASES.fit(
    t=[77.6, 114.9, 141.1, 190.8, 239.9, 289, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760],
    y=[
        10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02,
        44.82, 50.76, 55.05, 61.01, 66.40, 75.47, 81.78,
    ],
    x0=[500, 1e-4],
    minima=[1.2455138894e-1],
)  # fmt: skip
def misra1a(t, b1, b2):
    return b1 * (1 - exp(-b2 * t))


@CASES.fit(
    t=[
        0.5, 1, 1.75, 3.75, 5.75, 0.875, 2.25, 3.25, 5.25, 0.75, 1.75, 2.75, 4.75, 0.625, 1.25,
        2.25, 4.25, 0.5, 3, 0.75, 3, 1.5, 6, 3, 6, 1.5, 3, 0.5, 2, 4, 0.75, 2, 5, 0.75, 2.25, 3.75,
        5.75, 3, 0.75, 2.5, 4, 0.75, 2.5, 4, 0.75, 2.5, 4, 0.5, 6, 3, 0.5, 2.75, 0.5, 1.75,
    ],
    y=[
        92.9, 57.1, 31.05, 11.5875, 8.025, 63.6, 21.4, 14.25, 8.475, 63.8, 26.8, 16.4625, 7.125,
        67.3, 41, 21.15, 8.175, 81.5, 13.12, 59.9, 14.62, 32.9, 5.44, 12.56, 5.44, 32, 13.95, 75.8,
        20, 10.42, 59.5, 21.67, 8.55, 62, 20.2, 7.76, 3.75, 11.81, 54.7, 23.7, 11.55, 61.3, 17.7,
        8.74, 59.2, 16.3, 8.62, 81, 4.87, 14.62, 81.7, 17.17, 81.3, 28.9,
    ],
    x0=[0.1, 0.01, 0.02],
    minima=[5.1304802941e2],
)  # fmt: skip
def chwirut2(t, b1, b2, b3):
    return exp(-b1 * t) / (b2 + b3 * t)


@CASES.fit(
    t=[1.309, 1.471, 1.490, 1.565, 1.611, 1.680],
    y=[2.138, 3.421, 3.597, 4.340, 4.882, 5.660],
    x0=[1, 5],
    minima=[4.3173084083e-3],
)
def danwood(t, b1, b2):
    return b1 * t**b2


@CASES.fit(
    t=[1, 2, 3, 5, 7, 10], y=[109, 149, 149, 191, 213, 224], x0=[1, 1], minima=[1.1680088766e3]
)
def boxbod(t, b1, b2):
    return b1 * (1 - exp(-b2 * t))


@CASES.fit(
    t=range(1, 16),
    y=[
        16.08, 33.83, 65.80, 97.20, 191.55, 326.20, 386.87, 520.53,
        590.03, 651.92, 724.93, 699.56, 689.96, 637.56, 717.41,
    ],
    x0=[100, 10, 1, 1],
    minima=[8.7864049080e3],
)  # fmt: skip
def rat43(t, b1, b2, b3, b4):
    return b1 / (1 + exp(b2 - b3 * t)) ** (1 / b4)


@CASES.fit(
    t=[*range(400, 435, 5), *linspace(435, 465, 21), *range(470, 505, 5)],
    y=1e-7 * array([
        1575, 1699, 2350, 3102, 4917, 8710, 17418, 46400, 65895, 97302, 149002, 237310, 401683,
        712559, 1264458, 2073413, 2902366, 3445623, 3698049, 3668534, 3106727, 2078154, 1164354,
        616764, 337200, 194023, 117831, 74357, 22732, 8800, 4579, 2345, 1586, 1143, 710,
    ]),
    x0=[1, 10, 500],
    minima=[1.4635887487e-3],
)  # fmt: skip
def eckerle4(t, b1, b2, b3):
    return b1 / b2 * exp(-(((t - b3) / b2) ** 2) / 2)


# Data made from known parameters, in physical units


@CASES.made_fit(
    linspace(9.19e9, 9.20e9, 41),
    truth=[3e-6, 9.1947e9, 6e5, 2e-7],
    x0=[2e-6, 9.195e9, 1e6, 0],
    minima=[7.6332218e-15],
    noise=0.02,
)
def resonance(hertz, height, centre, width, background):
    return background + height / (1 + ((hertz - centre) / width) ** 2)


@CASES.made_fit(
    linspace(0, 4e-6, 60), truth=[0.02, 1.5e-6, 6.3e6, 0.4], x0=[0.01, 1e-6, 6e6, 0], minima=[0]
)
def ringdown(seconds, amplitude, lifetime, frequency, phase):
    return amplitude * exp(-seconds / lifetime) * cos(frequency * seconds + phase)


@CASES.made_fit(
    geomspace(1e-6, 1e-3, 12),
    truth=[8e-9, 4e-5],
    x0=[1e-8, 1e-3],
    minima=[2.0477491e-19],
    noise=0.03,
)
def michaelis_menten(molar, top_rate, half_point):
    return top_rate * molar / (half_point + molar)


@CASES.made_fit(
    linspace(3e-7, 2e-6, 18),
    truth=[2.6e-21, 5800],
    x0=[1e-20, 3000],
    minima=[1.2261274e14],
    noise=0.01,
)
def black_body(metres, strength, kelvin):
    return strength / (metres**5 * expm1(1.4388e-2 / (metres * kelvin)))


@CASES.made_fit(
    linspace(0, 600, 31),
    truth=[9e5, 2.8e-2, 1.2e5, 4.8e-3, 4e3],
    x0=[5e5, 0.1, 5e5, 1e-3, 0],
    minima=[16519565],
    noise=0.005,
)
def two_isotopes(seconds, first, first_rate, second, second_rate, background):
    return first * exp(-first_rate * seconds) + second * exp(-second_rate * seconds) + background


@CASES.made_fit(
    geomspace(500, 1e5, 12), truth=[1.13e-3, 2.34e-4, 8.8e-8], x0=[1e-3, 1e-4, 0], minima=[0]
)
def thermistor(ohms, a, b, c):
    return 1 / (a + b * log(ohms) + c * log(ohms) ** 3)


@CASES.made_fit(
    geomspace(1e-4, 2e-3, 15),
    truth=[0.364, 4.27e-5],
    x0=[0.1, 1e-5],
    minima=[8.8971733e9, 4.6651866e11],
    noise=0.005,
)
def van_der_waals(molar_volume, a, b):
    return 8.314 * 320 / (molar_volume - b) - a / molar_volume**2


@CASES.made_fit(
    linspace(3.3e-10, 8e-10, 20), truth=[1.65e-21, 3.4e-10], x0=[1e-21, 3.6e-10], minima=[0]
)
def lennard_jones(metres, depth, diameter):
    return 4 * depth * ((diameter / metres) ** 12 - (diameter / metres) ** 6)
