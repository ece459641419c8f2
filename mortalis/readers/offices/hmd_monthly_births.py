"""The HMD's births by month, from its input database."""

import pandas as pd

from mortalis.readers.containers.grid import spread
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.columns.periods import read_years
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.places import place_code
from mortalis.readers.vocabulary.text import Unreadable, plain

NAME = "HMD monthly births"
ORDER = 40


def read_table(table: Table) -> Rows | None:
    columns = {plain(name): table.cells[at].rename(name) for at, name in enumerate(table.header)}
    if not {"popname", "year", "month", "births", "ldb"} <= set(columns):
        return None
    [births] = read_numbers(table, [columns["births"].rename("births")])
    rows = pd.DataFrame(
        {
            "geo": table.parse(columns["popname"], lambda name: place_code(name.upper())),
            "year": read_years(table, columns["year"]),
            "month": spread(table.parse(columns["month"], _month), int),
            "births": births,
            "line": births.index,
        }
    )
    used = rows["month"].notna() & (spread(table.parse(columns["ldb"], _is_used), int) == 1)
    if not used.all():
        table.source.note(
            "rows_unused", "Totals, unknown months and rows with LDB = 0 are not used."
        )
    # A month has a row for each year in which its births were registered.
    months = rows[used].groupby(["geo", "year", "month"], observed=True, as_index=False)
    sums = months.agg(
        births=("births", lambda parts: parts.sum(skipna=False)), line=("line", "min")
    )
    sums = sums.set_index("line")
    date = pd.to_datetime(sums[["year", "month"]].assign(day=1))
    cells = sums[["geo", "year"]].assign(date=date, sex="total", age_role="total")
    return observed(table, cells, sums["births"])


def _month(label: str) -> int | None:
    if label.upper() in ("TOT", "UNK"):
        return None
    if label.lstrip("0") not in map(str, range(1, 13)):
        raise Unreadable("a month is 1 to 12, TOT or UNK.")
    return int(label)


def _is_used(label: str) -> int:
    if label not in ("0", "1"):
        raise Unreadable("it must be 0 or 1.")
    return int(label)
