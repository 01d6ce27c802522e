"""The converted text means to Racket what the ICL text means in Algol 60."""

import pytest

from algol_port.comparison import programs, racket
from algol_port.comparison.converter import convert
from algol_port.comparison.data_tape import icl_number

pytestmark = pytest.mark.racket

X = 1.0000001192092896 * 1.7
DOUBLES = [5e-324, 1.7976931348623157e308, -0.0, 0.1, 1e22, 1 / 3]
# Statements, and the records that they should write.
CASES = [
    ("OUTPUT(1/10+2/10)", [f"PRINT {1 / 10 + 2 / 10}"]),
    ("A[1]:=9007199254740993; OUTPUT(A[1]-9007199254740992)", ["PRINT 0.0"]),
    (f"OUTPUT({X}↑7)", [f"PRINT {X * X * X * X * X * X * X}"]),
    ("OUTPUT(-2↑2); OUTPUT(8/2↑2)", ["PRINT -4.0", "PRINT 2.0"]),
    (
        "'FOR' K:=5,K-2 'WHILE' K<4 'AND' K>0 'DO' OUTPUT(K)",
        ["PRINT 5.0", "PRINT 3.0", "PRINT 1.0"],
    ),
    ("'FOR' K:=1,K+1 'WHILE' 'FALSE' 'DO' ; OUTPUT(K)", ["PRINT 2.0"]),
    ("PUNCH(1,7); PUNCH(2,2); OUTPUT(READ-READ)", ["PRINT 5.0"]),
    ("WRITETEXT('('TWO%WORDS')')", ["TEXT TWO WORDS"]),
    ("K:=0; OUTPUT(1/K); OUTPUT(1)", ["END DIVISION BY ZERO"]),
    ("OUTPUT(SQRT(-1)); OUTPUT(1)", ["END NEGATIVE ROOT"]),
    ("REQUIRE FINITE(&300*&300); OUTPUT(1)", ["END NOT FINITE"]),
    *((f"OUTPUT({icl_number(value)})", [f"PRINT {value}"]) for value in DOUBLES),
]


def normalised(record):
    word, _, rest = record.partition(" ")
    return f"PRINT {float(rest)}" if word == "PRINT" else record


def test_each_rewrite_keeps_the_meaning():
    jobs = "".join(
        f"'IF' JOB={number} 'THEN' 'BEGIN' {statements} 'END';\n"
        for number, (statements, _) in enumerate(CASES, 1)
    )
    program = f"""'BEGIN' 'INTEGER' JOB,K; 'ARRAY' A,TAPE[1:3];
        {programs.supplied("library")}
        JOB:=PUNCHED:=TAKEN:=0;
        NEXT JOB: HALTED:='FALSE'; JOB:=JOB+1;
        {jobs}
        'IF' JOB<{len(CASES)} 'THEN' 'GOTO' NEXT JOB
    'END'"""
    output, error = racket.run(f"#lang algol60\n{convert(program)}")
    assert error is None
    expected = [record for _, records in CASES for record in records]
    assert [normalised(line) for line in output.strip().splitlines()] == expected
