"""Finding printed columns, for the tests."""

from algol_port.published import TABLES
from algol_port.published.printed import read_table

COLUMNS = [column for name in TABLES for column in read_table(name).columns]


def find(table, label):
    return next(column for column in read_table(table).columns if column.label == label)
