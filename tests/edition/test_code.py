"""The lexer, and the lines and spans made with it."""

import pytest
from pygments.token import Error

from algol_port import listings
from algol_port.edition import code
from algol_port.edition.lexer import IclAlgolLexer


def kinds(line):
    return [(span.text, span.kind) for span in line.spans if span.kind]


def test_the_lexer_knows_all_the_algol_and_loses_none_of_it():
    paths = list(listings.FOLDER.rglob("*.alg"))
    assert len(paths) > len(listings.NAMES)
    for path in paths:
        source = path.read_text(encoding="utf-8")
        tokens = list(IclAlgolLexer(stripnl=False).get_tokens(source))
        assert [text for token, text in tokens if token is Error] == [], path
        assert "".join(text for _, text in tokens) == source, path


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("SET INITIAL H:", [("SET INITIAL H", "label")]),
        ("X:=&-6;", [("&-6", "numeral")]),
        ("L5: 'GOTO' L7;", [("L5", "label"), ("'GOTO'", "keyword"), ("L7", "jump")]),
        ("'GOTO' SW1[IS];", [("'GOTO'", "keyword")]),
        ("'SWITCH' S:=A,B;", [("'SWITCH'", "keyword"), ("A", "jump"), ("B", "jump")]),
        ("'END' OF X,G; Y", [("'END'", "keyword"), (" OF X,G", "comment")]),
        ("'COMMENT' 'GOTO' A; B", [("'COMMENT' 'GOTO' A;", "comment")]),
        ("W('('A%B')');", [("'('A%B')'", "string")]),
    ],
)
def test_kinds_of_algol(source, expected):
    (line,) = code.algol(source)
    assert kinds(line) == expected


def test_a_labelled_statement_stays_level_with_its_neighbours():
    labelled, plain, deeper = code.algol("TEST:       A;\n            B;\n                  C;")
    assert labelled.text.index("A") == plain.indent == 8
    assert deeper.indent == 10


def test_a_mark_covers_just_the_reading():
    (line,) = code.algol("S:=S+A[I]*B[I];")
    marked = line.marked("A[I]*B", "emended")
    assert marked.text == line.text
    assert "".join(span.text for span in marked.spans if span.mark) == "A[I]*B"
    with pytest.raises(ValueError, match="is not in the line"):
        line.marked("A[J]", "emended")


def test_labels_in_a_port():
    case, jump, other = code.python('case "L5":\n    label = "L5"\n    say("L6")', {"L5"})
    assert case.named("label") == jump.named("jump") == ["L5"]
    assert other.named("jump") == []
