"""What a PC-Axis file says about its table."""

from mortalis.readers.containers.pc_axis import read_pc_axis
from mortalis.readers.containers.source import Source
from mortalis.readers.offices.ine import CREDIT, read_ine
from mortalis.readers.tables.facts import Stated
from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table

NAME = "PC-Axis"


def read_source(source: Source) -> Rows | None:
    if not (cube := read_pc_axis(source)):
        return None
    table = Table(source, "", cube.titles, [*cube.dimensions, "value"], 1, cube.cells)
    if CREDIT.search(cube.publisher or "INE"):
        return read_ine(table, Stated(decimal="."))
    return read_long(table, Stated(decimal="."))
