"""Eurostat's SDMX-CSV, 1.0 and 2.0, with codes or labels, and its older browser's export."""

import re
from dataclasses import replace

from mortalis.readers.containers.grid import labels_of, rewritten
from mortalis.readers.offices.eurostat import read_eurostat
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table

NAME = "Eurostat CSV"
ORDER = 10

_OURS = {
    "time_period": "time",
    "obs_value": "value",
    "values": "value",
    "obs_flag": "flag",
    "flags": "flag",
    "flag and footnotes": "flag",
}
_ABOUT_TABLE = ("dataflow", "structure_id", "structure_name")
_NOT_DIMENSIONS = re.compile(r"|structure|action|last update|.*_label")
_SIGNS = {"unit", "freq", "obs_value", "flag and footnotes", *_ABOUT_TABLE}


def read_table(table: Table) -> Rows | None:
    names = [name.partition(":")[0].strip().lower() for name in table.header]
    ours = [_OURS.get(name, name) for name in names]
    if not ({"geo", "time", "value"} <= set(ours) and _SIGNS & set(names)):
        return None
    # With names, each column of codes is followed by one of labels.
    first = (
        names.index("structure_name") + 1 + ("action" in names)
        if "structure_name" in names
        else len(names)
    )
    titles, columns = list(table.titles), []
    for at, name in enumerate(ours):
        column = table.cells[at]
        if name in _ABOUT_TABLE:
            titles += labels_of(column)[:2]
        elif not _NOT_DIMENSIONS.fullmatch(name) and not (at > first and (at - first) % 2):
            codes = column.cat.categories.str.replace(r"^\s*([\w-]+):.+", r"\1", regex=True)
            columns.append((name, column if name == "value" else rewritten(column, codes)))
    return read_eurostat(replace(table, titles=titles).with_columns(columns))
