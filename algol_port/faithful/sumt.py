"""SUMT: Fiacco and McCormick's sequence of barriers. J. Asaadi, 1971.

The parameters after the star are what the listing takes from the block around it.
The number beside a statement is its line in listings/sumt.alg.
"""

from collections.abc import Callable

from algol_port.faithful.runtime import Array, Name, at


# fmt: off
def SUMT(                                                                               # 3-6
    X: Array, EPS: float, RATIO: int,
    *, F: Name[float], D: Name[float], R: Name[float], MINIMISE: Callable[[Array], None],
) -> None:
    label = "START"
    while True:
        match at(label):
            case "START":                                                               # 8
                MINIMISE(X)                                                             # 9
                if abs(F.value - D.value) > EPS:                                        # 10
                    R.value = R.value / RATIO                                           # 12
                    label = "START"; continue                                           # 13
                return                                                                  # 15
