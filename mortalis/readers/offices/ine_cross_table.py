"""INE's Excel and plain-text tables, and others like them."""

import re

from mortalis.readers.offices.ine import CREDIT, read_ine
from mortalis.readers.tables.cross_table import unfold
from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table

NAME = "cross table"
ORDER = 5
READS_GRID = True

_UNITS = re.compile(r"(Unidades|Units)\s*:", re.IGNORECASE)


def read_table(table: Table) -> Rows | None:
    if not (found := unfold(table, _is_ines)):
        return None
    return read_ine(found[0]) if found[1] else read_long(found[0])


def _is_ines(titles: list[str], notes: list[str]) -> bool:
    return any(map(_UNITS.match, titles)) or any(map(CREDIT.search, notes))
