"""Births by year or by month, to mothers of all ages."""

import pandas as pd

from mortalis.readers.containers.grid import spread
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.lexicon import is_total, is_unknown, starts_with
from mortalis.readers.vocabulary.periods import month_of
from mortalis.readers.vocabulary.text import Unreadable

_YEARLY = ["geo", "sex", "year", "period_start", "period_end"]


def month_column(table: Table) -> int | None:
    return next(
        (at for at in table.others if starts_with("in_columns.month", table.header[at])), None
    )


def birth_cells(
    table: Table, cells: pd.DataFrame, births: pd.Series
) -> tuple[pd.DataFrame, pd.Series]:
    """Births by year or by month. In a table of births alone, an age is the mother's."""
    rows = cells.filter(_YEARLY).assign(age_role="total", date=pd.NaT)
    used = pd.Series(True, index=cells.index)
    if (at := month_column(table)) is not None:
        column = table.cells[at].rename("month")
        month = spread(table.parse(column, _parse_month), int)
        first_days = pd.DataFrame(
            {"year": rows["year"], "month": month.fillna(0).clip(1), "day": 1}
        )
        rows["date"], used = pd.to_datetime(first_days).where(month > 0), month.notna()
    else:
        rows["date"] = cells["date"]
    if "age" in cells:
        of_all_ages = cells["age_role"] == "total"
        if not of_all_ages.any() and cells["age"].max() > 0:
            return _of_all_mothers(table, cells[used], rows[used], births[used])
        used &= of_all_ages | (not of_all_ages.any())
    return rows[used], births[used]


def births_beside_deaths(
    table: Table, cells: pd.DataFrame, births: pd.Series
) -> tuple[pd.DataFrame, pd.Series]:
    """The year's births are on one of its rows, or on all; or they are by the mother's age."""
    rows = cells.filter(_YEARLY).assign(age_role="total")
    if (
        not (births[cells["age"].between(15, 45)] > 0).any()
        or (births[cells["age"] == 0] > 0).any()
    ):
        is_given = births > 0 if (births > 0).any() else births.notna()
        return rows[is_given], births[is_given]
    table.source.note("births_summed", "Births are summed over the mother's ages.")
    by_age = (cells["age_role"] != "total") & (births > 0)
    rows, births = rows[by_age], births[by_age]
    if set(rows["sex"]) == {"female"}:  # the mother's, and not the child's
        rows = rows.assign(sex="total")
    runs = rows.groupby(list(rows), observed=True, dropna=False).ngroup()
    is_first = ~runs.duplicated()
    return rows[is_first], births.groupby(runs).transform("sum")[is_first]


def _of_all_mothers(
    table: Table, cells: pd.DataFrame, rows: pd.DataFrame, births: pd.Series
) -> tuple[pd.DataFrame, pd.Series]:
    """With no total, the ages are summed if they run from `under 15` to `50+`, or the like."""
    runs = rows.groupby(list(rows), observed=True, dropna=False).ngroup()
    groups = cells.assign(run=runs).dropna(subset="age").sort_values(["run", "age"])
    by_run = groups.groupby("run")["age"]
    ends, next_ages = groups["age"] + groups["age_width"], by_run.shift(-1)
    if (by_run.min() > 0).any() or (ends.fillna(-1) != next_ages.fillna(-1)).any():
        cause = "has births by the mother's age, with no total. Give the total for all ages."
        raise table.error(table.header_line, cause)
    table.source.note(
        "births_summed", "Births are summed over the mother's ages; an empty cell counts as none."
    )
    is_first = ~runs.duplicated()
    return rows[is_first], births.groupby(runs).transform("sum", min_count=1)[is_first]


def _parse_month(label: str) -> int | None:
    if month := month_of(label):
        return month
    if is_total(label):
        return 0
    if is_unknown(label):
        return None
    raise Unreadable("that is not a month.")
