"""The one path for a table from no office that we know."""

from mortalis.readers.tables.dimensions import as_set_by_user
from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.record_table import read_records
from mortalis.readers.tables.table import VALUE, Table
from mortalis.readers.tables.values import as_long

TIDY = "tidy table"


def read_general(table: Table) -> tuple[str, Rows] | None:
    """The name of its layout, and its rows; None if it has no values."""
    if {"birth_date", "death_date"} <= table.roles.keys():
        return "death records", read_records(as_set_by_user(table))
    if (long := as_long(table)) is None:
        return None
    if long.header[-1] != VALUE:
        layout = TIDY
    elif any("\n" in name for name in table.header) or not table.header[0]:
        layout = "cross table"
    else:
        layout = "wide table" if len(long.cells) > len(table.cells) else "table of values"
    return layout, read_long(long)
