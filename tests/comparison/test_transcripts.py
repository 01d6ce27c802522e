import math

import pytest

from algol_port.comparison.transcripts import first_difference, from_algol

OUTPUT = """
JOB
POINT 1.0 0.0
VALUES 2.5
PRINT 7.0
POINT 1e-07 2.0
VALUES +inf.0
TEXT TWO WORDS
LOOP 2.0 0.5
COUNT 3.0
END NOT FINITE
"""


def read(output):
    (transcript,) = from_algol(output)
    return transcript


def test_racket_s_way_of_writing_a_number_makes_no_difference():
    other = read(OUTPUT.replace("1e-07", "0.0000001"))
    assert first_difference(read(OUTPUT), other) is None
    assert other.digest == read(OUTPUT).digest


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        ("1.0 0.0", "1.0 -0.0", "evaluation 1: number 2 of POINT is 0.0 against -0.0"),
        ("2.5", "2.5000000000000004", "evaluation 1: number 1 of VALUES is 2.5 against 2.5000"),
        ("+inf.0", "+nan.0", "evaluation 2: number 1 of VALUES is inf against nan"),
        ("TEXT", "POINT 3.0 3.0\nTEXT", "evaluation 3: nothing against POINT 3.0 3.0"),
        ("TWO WORDS", "TWO", "printed item 2: TEXT TWO WORDS against TEXT TWO"),
        ("PRINT 7.0\n", "", "printed item 1: PRINT 7.0 against TEXT TWO WORDS"),
        ("0.5", "0.25", "loop 1: number 2 of LOOP is 0.5 against 0.25"),
        ("COUNT 3", "COUNT 4", "closing record 1: number 1 of COUNT is 3.0 against 4.0"),
        ("NOT FINITE", "BUDGET", "closing record 2: END NOT FINITE against END BUDGET"),
    ],
)
def test_the_least_change_is_found_and_placed(old, new, difference):
    changed = read(OUTPUT.replace(old, new))
    assert first_difference(read(OUTPUT), changed).startswith(difference)
    assert changed.digest != read(OUTPUT).digest


@pytest.mark.parametrize(("exp", "blamed"), [(math.e + 1e-15, True), (math.exp(1), False)])
def test_exp_is_blamed_only_if_it_differs(exp, blamed):
    algol = read(OUTPUT.replace("VALUES 2.5", f"EXP 1.0 {exp}\nVALUES 2.6"))
    assert (
        "the libraries differ there: exp(1.0)" in first_difference(read(OUTPUT), algol)
    ) is blamed
