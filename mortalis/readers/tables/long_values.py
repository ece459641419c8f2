"""A column for each dimension and one of values; a column or the file's name says of what."""

from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import MEASURES
from mortalis.readers.vocabulary.text import plain

NAME = "table of values"
ORDER = 88

_VALUE = {"value", "values", "valor", "obs value", "count", "total", "n"}


def read_table(table: Table) -> Rows | None:
    places = [at for at, name in enumerate(table.header) if plain(name) in _VALUE]
    if len(places) != 1 or set(MEASURES) & set(table.roles):
        return None
    if not {"age", "year", "date"} & set(table.roles):
        return None
    columns = table.columns()
    columns.append(columns.pop(places[0]))
    return read_long(table.with_columns(columns))
