"""Every cell that matches is a regression test against the printed number."""

from functools import cache

import pytest

from algol_port.core.methods import ARITHMETICS
from algol_port.published import expected
from algol_port.published.report import cells_of
from algol_port.published.reruns import rerun
from algol_port.published.settings import options_for
from algol_port.published.verdicts import Finding, as_cell, judge
from tests.published.columns import COLUMNS
from tests.published.record_matches import matches

PLACES = {
    expected.key(as_cell(column, entry, Finding("differs"))): (column, entry)
    for column in COLUMNS
    for entry in column.entries
}
cached_cells = cache(cells_of)


@pytest.mark.parametrize(
    ("arithmetic", "key"), [(each, key) for each in ARITHMETICS for key in expected.keys(each)]
)
def test_the_cell_matches(arithmetic, key):
    column, entry = PLACES[key]
    if entry.row == "start":  # one evaluation decides it, and spares some long 37-bit runs
        found = judge(column, entry, rerun(column, options_for(column) | {"maxfev": 1}, arithmetic))
    else:
        found = cached_cells(column, arithmetic)[column.entries.index(entry)]
    assert found.verdict == "match", f"printed {entry.text}, computed {found.computed}"


def test_every_match_is_recorded():
    assert matches("double") == expected.keys("double")
