"""What one publisher does that no rule could know. Each module is found by being here.

A module has a `NAME`, and one of two functions that return rows, or None for a file that is not of
its layout: `read_source(source)`, which is tried first, or `read_table(table)`. An optional
`ORDER` puts it before (below 50) or after the others. With `READS_GRID`, it is also shown tables
whose rows do not fit their header. A database that publishes several views of the same data also
has `view_of(source)`; see views.py.
"""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from mortalis.readers.containers.source import Source
from mortalis.readers.tables import long_values, tidy, tidy_records, wide_table
from mortalis.readers.tables.frame import find_tables
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import role_of


@cache
def layouts_with(function: str) -> list[ModuleType]:
    modules = [tidy_records, wide_table, long_values, tidy] + [
        importlib.import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__)
    ]
    able = [module for module in modules if hasattr(module, function)]
    return sorted(able, key=lambda module: getattr(module, "ORDER", 50))


def read_any_layout(source: Source) -> tuple[str, Rows]:
    """The name of the file's layout, and its rows."""
    for layout in layouts_with("read_source"):
        if (rows := layout.read_source(source)) is not None:
            return layout.NAME, rows
    if not (tables := find_tables(source)):
        raise source.error(None, "is empty.")
    readings = [(table, _read_table(table)) for table in tables]
    known = [reading for _, reading in readings if reading]
    if not known:
        table = tables[0]
        raise table.error(
            table.header_line,
            f"no reader knows a table with these columns: {', '.join(table.header)[:400]}."
            " The simplest is year, age, deaths, population. To say what your columns are, set"
            ' `input: {columns: {"Its name": age}}` in mortalis.yml; see docs/inputs.md.',
        )
    for table in (table for table, reading in readings if not reading):
        source.note(
            "sheet_unused",
            f'The sheet "{table.sheet}" has no table that a reader knows, and is not used.',
        )
    names = ", ".join(dict.fromkeys(name for name, _ in known))
    return names, [part for _, rows in known for part in rows]


def _read_table(table: Table) -> tuple[str, Rows] | None:
    for layout in layouts_with("read_table"):
        if (table.flaw or table.cells.empty) and not getattr(layout, "READS_GRID", False):
            continue
        if (rows := layout.read_table(table)) is not None:
            return layout.NAME, rows
    if table.flaw and (not table.sheet or any(map(role_of, table.header))):
        raise table.flaw
    if table.cells.empty and not table.sheet and any(map(role_of, table.header)):
        raise table.error(None, "has a header but no values.")
    return None
