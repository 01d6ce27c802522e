"""The listings as text. That they compile is shown under the `racket` marker."""

import difflib

import pytest

from algol_port.listings import FOLDER, NAMES, source
from tests.listings import algol


def words(listing):
    lines = algol.read(listing).values()
    return [
        word for line in lines for word in (line.label, *line.tokens) if word not in (None, ";")
    ]


def test_the_package_knows_every_listing():
    assert {file.stem for file in FOLDER.glob("*.alg")} == set(NAMES)


@pytest.mark.parametrize("listing", NAMES)
def test_every_goto_has_its_label(listing):
    labels = [line.label for line in algol.read(listing).values() if line.label]
    text = words(listing)
    targets = {text[i + 1] for i, word in enumerate(text) if word == "'GOTO'"}
    assert len(labels) == len(set(labels))
    assert targets - {"SW1"} <= set(labels)


def test_sumts_flepomin_is_flepomin_but_for_the_printed_change():
    plain, changed = words("flepomin"), words("sumt-flepomin")
    edits = difflib.SequenceMatcher(None, plain, changed, autojunk=False).get_opcodes()
    assert {edit[0] for edit in edits} == {"equal", "insert"}
    assert ["".join(changed[start:end]) for kind, _, _, start, end in edits if kind != "equal"] == [
        "REPEAT",
        "'FOR'I:=1'STEP'1'UNTIL'M'DO''IF'C[I]'LT'0.0'THEN''BEGIN'"
        "'FOR'I:=1'STEP'1'UNTIL'N'DO'X[I]:=X[I]-ITA*S[I]ITA:=ITA/DD'GOTO'REPEAT'END'",
    ]
    # Those words leave out the declarations, which all stand before this label.
    before, after = (source(name).splitlines()[2:72] for name in ("flepomin", "sumt-flepomin"))
    assert before == after
    assert before[-1] == "EXTRAPOLATE:"


def test_only_statements_are_executable():
    lines = algol.read("optkov")
    idle = [number for number, line in lines.items() if not line.is_executable]
    assert idle == [*range(1, 9), 10, 14, 17, 20, 21, 28, 35, 36]
