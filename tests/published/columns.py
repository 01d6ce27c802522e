"""Finding printed columns, and rerunning them, for the tests."""

from algol_port.published.printed import all_columns, read_table
from algol_port.published.report import Scorer

COLUMNS = all_columns()
DOUBLE = Scorer("double")


def find(table, label):
    return next(column for column in read_table(table).columns if column.label == label)
