"""A row for each death, with the dates of birth and of death."""

import numpy as np

from mortalis.readers.tables.cells import read_people
from mortalis.readers.tables.columns.periods import read_days
from mortalis.readers.tables.death_records import sum_records
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table

NAME = "death records"
ORDER = 40

_USED = ("geo", "sex", "cause", "birth_date", "death_date")


def read_table(table: Table) -> Rows | None:
    if not {"birth_date", "death_date"} <= set(table.roles):
        return None
    if "deaths" in table.roles:
        cause = (
            "has dates of birth and death, and also a count of deaths. Give one row for each death."
        )
        raise table.error(table.header_line, cause)
    table.note_unused({table.roles[role] for role in _USED if role in table.roles})
    records = read_people(table)
    columns = [table.column("birth_date"), table.column("death_date")]
    for event, column, days in zip(
        ("birth", "death"), columns, read_days(table, columns), strict=True
    ):
        parts = np.array(list(days.cat.categories), dtype=np.int16).reshape(-1, 3)
        for name, values in zip(("year", "month", "day"), parts.T, strict=True):
            records[f"{event}_{name}"] = values[days.cat.codes]
        if (vague := records[f"{event}_month"] == 0).any():
            raise table.bad_cell(column, column[vague].iloc[0], "a death record needs the month.")
    return sum_records(table, records)
