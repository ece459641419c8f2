"""What a JSON-stat file says about its table."""

from mortalis.readers.containers.json_stat import read_json_stat
from mortalis.readers.containers.source import Source
from mortalis.readers.offices.eurostat import read_eurostat
from mortalis.readers.tables.dimensions import as_set_by_user
from mortalis.readers.tables.facts import Stated
from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table

NAME = "JSON-stat"


def read_source(source: Source) -> Rows | None:
    if not (cube := read_json_stat(source)):
        return None
    table = Table(source, "", cube.titles, [*cube.dimensions, "value"], 1, cube.cells)
    if cube.publisher == "Eurostat":
        return read_eurostat(as_set_by_user(table))
    return read_long(table, Stated(decimal="."))
