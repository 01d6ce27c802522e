"""Each rewrite, as text. test_live_converter.py shows what Racket makes of them."""

import inspect
import re

import pytest

from algol_port import listings
from algol_port.comparison import converter
from algol_port.comparison.converter import convert
from algol_port.source import tokens

REWRITES = {
    "keywords": ("'IF' A 'THEN' 'GOTO' L", "if A then goto L"),
    "keywords without spaces": ("'IF'A'THEN''GOTO'L", "if A then goto L"),
    "Boolean": ("'BOOLEAN' B; B:='TRUE'", "Boolean B; B:=true"),
    "relations": ("A 'LT' B 'LE' C 'GE' D 'GT' E 'NE' F", "A < B <= C >= D > E != F"),
    "logic": ("'NOT' A 'AND' B 'OR' C", "! A & B | C"),
    "integer division": ("N'/'2", "N div 2"),
    "spaces in a name": ("SET INITIAL H: X 1:=0", "SETINITIALH: X1:=0"),
    "exponents": ("&-6+1.5&3-&10*2&+2", "0.000001+1500.0-10000000000.0*200.0"),
    "plain numbers": ("1+0.50+.5", "1+0.50+.5"),
    "strings": ("W('('A%B; END')')", "W(`A B; END')"),
    "a comment": ("A; 'COMMENT' IT'S X↑2/Y; B", "A; comment IT'S X↑2/Y; B"),
    "two comments": ("A; 'COMMENT' B;\n'COMMENT' C; D", "A; comment B.\n        C; D"),
    "words after END": ("'END' OF X,G\n'END' Y 'ELSE' 'END' Z;", "end\nend else end;"),
    "arrays": ("'ARRAY' A; 'INTEGER' 'ARRAY' B", "real array A; integer array B"),
    "a square": ("2*Z'**'2-1", "2*(Z*Z)-1"),
    "a cube of an element": ("-X[I,1]↑3", "-(X[I,1]*X[I,1]*X[I,1])"),
    "a power of a call": ("A+F(X)↑2", "A+(F(X)*F(X))"),
    "a power in a power": ("(1-X↑2)↑2", "((1-(X*X))*(1-(X*X)))"),
    "divisors": ("A/B*C/D[I]", "A/DIVISOR(B)*C/DIVISOR(D[I])"),
    "a divisor in a divisor": ("1/F(A/2)", "1/DIVISOR(F(A/DIVISOR(2)))"),
    "a power as divisor": ("A/(B-C)↑2", "A/DIVISOR(((B-C)*(B-C)))"),
    "a for list": (
        "; 'FOR' K:=1,K+1 'WHILE' D(A,B)>E[1,2] 'DO' S",
        "; K:=1; goto first1; for K:=K+1 while D(A,B)>E[1,2] do first1: S",
    ),
    "a for list of one": (
        "'FOR' I:=1 'STEP' 1 'UNTIL' M(A,B) 'DO'",
        "for I:=1 step 1 until M(A,B) do",
    ),
    "a function without parameters": (
        "'REAL' 'PROCEDURE' R; R:=1; 'PROCEDURE' P; X:=R+R; P",
        "real procedure R(unused); R:=1; procedure P; X:=R(0)+R(0); P",
    ),
    "layout": ("A:=1;\n\n      B:=2\n", "A:=1;\n\n      B:=2\n"),
}


@pytest.mark.parametrize(("icl", "racket"), REWRITES.values(), ids=REWRITES)
def test_rewrite(icl, racket):
    assert convert(icl) == racket


@pytest.mark.parametrize(
    ("icl", "cause"),
    [
        ("X↑0.5", "only a power of"),
        ("X↑N", "only a power of"),
        ("X↑0", "only a power of"),
        ("'OWN' 'REAL' X", "'OWN' cannot be converted"),
        ("A:=1;\nB:=£", "line 2: '£'"),
        ("; 'FOR' I:=1,2,3 'DO' S", "this for list"),
        ("; 'FOR' I:=1 'WHILE' B,2 'DO' S", "this for list"),
        ("'IF' B 'THEN' 'FOR' I:=1,I+1 'WHILE' B 'DO' S", "this for list"),
        ("'FOR' I:=1", "no 'DO'"),
        ("A/(B", "never closed"),
        ("A/", "an operand is missing"),
        ("A/-B", "an operand is missing"),
        ("B)↑2", "never opened"),
    ],
)
def test_what_it_cannot_convert_it_refuses(icl, cause):
    with pytest.raises(ValueError, match=cause):
        convert(icl)


def test_it_knows_nothing_in_a_listing_by_name():
    names = {
        token.text
        for listing in listings.NAMES
        for token in tokens.tokenize(listings.source(listing))
        if tokens.NAME.fullmatch(token.text) and len(token.text) > 2
    }
    assert {"FLEPOMIN", "FUNCT", "COUNT", "SQRT", "READ"} <= names
    code = inspect.getsource(converter) + inspect.getsource(tokens)
    unquoted = re.sub(r"'[A-Z]+'", "", code)  # STEP is both a keyword and a variable
    assert not names & set(re.findall(r"\w+", unquoted))
