"""What model tables and base tables share: whole schedules of rates, which belong to no year."""

import re

import pandas as pd

from mortalis.readers.tables.columns.ages import read_ages
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.text import Unreadable, as_typed, plain

PER_MILLE = r"(?: (?:per mille|per 1 ?000|per mil|por mil))"


def find_column(table: Table, pattern: str) -> int | None:
    """The position of the first column whose plain name fits."""
    names = enumerate(map(plain, table.header))
    return next((position for position, name in names if re.fullmatch(pattern, name)), None)


def read_names(table: Table, position: int | None) -> pd.Series:
    """What each row's table is called: in that column, or else after the file."""
    if position is None:
        stem = re.split(r"[/\\]", table.source.name)[-1]
        stem = re.sub(r"(\.[A-Za-z]+)+$", "", stem)
        return pd.Series(as_typed(stem), index=table.cells.index, dtype=object)

    def parse(label: str) -> str:
        if not label:
            raise Unreadable("every row needs one.")
        return as_typed(label)

    return table.parse(table.cells[position].rename(table.header[position]), parse).astype(object)


def read_rates(table: Table, position: int, measure: str) -> pd.Series:
    """Per person, from a column that may say that it is per 1,000. None may be missing."""
    header = table.header[position]
    per_mille = re.search(PER_MILLE, plain(header)) or "‰" in header
    column = table.cells[position].rename(header if per_mille else measure)
    [rates] = read_numbers(table, [column])
    if rates.isna().any():
        raise table.bad_cell(column, column[rates.isna()].iloc[0], "every age needs one.")
    return rates / 1000 if per_mille else rates


def with_ages(table: Table, schedules: pd.DataFrame) -> pd.DataFrame:
    """Adds `line`, `age` and `age_width` to the columns that tell one schedule from another.

    Ages must follow one another; the last is the open group.
    """
    ages = read_ages(table, table.column("age"), schedules)
    if (unknown := ages["age"].isna()).any():
        raise table.error(int(unknown.idxmax()), "a table of rates has no total or unknown age.")
    rows = schedules.join(ages[["age", "age_width"]]).sort_values("age", kind="stable")
    by_schedule = rows.groupby(list(schedules), observed=True, dropna=False)
    step = by_schedule["age"].shift(-1) - rows["age"]
    if (broken := step.notna() & (step != rows["age_width"])).any():
        line = int(broken.idxmax())
        fault = "is given twice" if step[line] == 0 else "is not followed by the next age"
        raise table.error(line, f"age {rows['age'][line]:.0f} {fault} in its table.")
    return rows.assign(age_width=step, line=rows.index).sort_index()
