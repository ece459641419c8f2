"""Years and dates."""

import datetime

import pandas as pd

from mortalis.readers.containers.grid import labels_of, spread
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.periods import _TIME, _YEAR_LAST, _parse_day, parse_year


def read_years(table: Table, column: pd.Series) -> pd.Series:
    return spread(table.parse(column, parse_year), int)


def read_days(table: Table, columns: list[pd.Series]) -> list[pd.Series]:
    """Columns of `Day`. Whether `03/04/2006` is in March is settled by all of them together."""
    order = table.source.options.date_order
    day_first = {"dmy": True, "mdy": False}[order] if order != "auto" else _day_comes_first(columns)
    return [table.parse(column, lambda label: _parse_day(label, day_first)) for column in columns]


def as_dates(days: pd.Series) -> pd.Series:
    """A month alone is its first day; a year alone is its middle."""
    dates = [datetime.date(d.year, d.month or 7, d.day or 1) for d in days.cat.categories]
    return pd.Series(pd.to_datetime(dates).to_numpy("datetime64[s]")[days.cat.codes], days.index)


def _day_comes_first(columns: list[pd.Series]) -> bool | None:
    labels = (_TIME.sub("", label) for column in columns for label in labels_of(column))
    pairs = [(int(m[1]), int(m[2])) for m in map(_YEAR_LAST.fullmatch, labels) if m and m[1]]
    days_first, days_second = (sum(pair[i] > 12 for pair in pairs) for i in (0, 1))
    return None if days_first == days_second else days_first > days_second
