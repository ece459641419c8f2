"""Eurostat's ages: `Y_OPEN`, and the wide groups that its tables of causes add to the narrow."""

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import rows_where, run_numbers
from mortalis.readers.tables.columns.ages import read_ages
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.ages import AgeGroup, parse_age
from mortalis.readers.vocabulary.text import plain
from mortalis.settings.section import OLDEST_AGE

_OPEN = ("y open", "open ended age class")
_LOWEST_REAL_OPEN_AGE = 60


def read_eurostat_ages(table: Table, cells: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """`Y_OPEN` starts above the last age that has a value, which differs by country and year."""

    def parse(label: str) -> AgeGroup:
        return AgeGroup(None, None) if plain(label) in _OPEN else parse_age(label)

    column = table.column("age")
    ages = read_ages(table, column, parser=parse)
    is_open = rows_where(column, lambda label: plain(label) in _OPEN)
    if not is_open.any():
        return ages
    runs = run_numbers([cells[name] for name in cells], cells.index)
    end = (ages["age"] + ages["age_width"]).where(values.notna()).groupby(runs).transform("max")
    is_total = ages["age_role"] == "total"
    total = values.where(is_total).groupby(runs).transform("max")
    parts = values.mask(is_total).groupby(runs).transform("sum")
    # In an extract of a few ages, the last of them is not where the open group starts.
    is_extract = (end < _LOWEST_REAL_OPEN_AGE) & (parts < 0.95 * total)
    ages["age"] = ages["age"].mask(is_open, end.mask(is_extract | (end > OLDEST_AGE)))
    if (lost := is_open & ages["age"].isna()).any():
        table.source.note(
            "open_age_unplaced",
            f"{lost.sum():,} open age groups are not used: the ages below them are missing.",
        )
    return ages[~lost]


def on_finest_ages(cells: pd.DataFrame, deaths: pd.Series) -> pd.Series:
    """Which rows to use: a cause's wide groups are left out where its narrow ones hold its deaths.

    Eurostat leaves out the ages at which a cause has no deaths. A wide group such as `Y_LT65` would
    stand in for such a gap, and make every cause as coarse.
    """
    spans = pd.DataFrame(
        {"age": cells["age"], "end": cells["age"] + cells["age_width"].fillna(999)}
    )
    groups = spans.dropna().drop_duplicates().to_numpy()
    wide = [(a, end) for a, end in groups if sum((a <= groups[:, 0]) & (groups[:, 1] <= end)) > 1]
    is_wide = np.zeros(len(cells), dtype=bool)
    for age, end in wide:
        is_wide |= (spans["age"] == age) & (spans["end"] == end)
    runs = run_numbers([cells[name] for name in ("geo", "sex", "year", "cause_label")], cells.index)
    is_total = cells["age_role"] == "total"
    total = deaths.where(is_total).groupby(runs).transform("max")
    narrow = deaths.mask(is_total | is_wide).groupby(runs).transform("sum")
    # `other` is worked out as the rest, so its own rows need not be whole.
    suffices = (narrow >= 0.99 * total) | (cells["cause"] == "other")
    return ~(is_wide & suffices & (cells["cause"] != "all"))
