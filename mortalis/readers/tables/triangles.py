"""The cohorts of Lexis triangles."""

import pandas as pd

from mortalis.readers.containers.grid import spread
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.lexicon import is_total
from mortalis.readers.vocabulary.periods import parse_year


def with_cohorts(table: Table, cells: pd.DataFrame) -> pd.DataFrame:
    def parse(label: str) -> int | None:
        return parse_year(label) if label.strip(".") and not is_total(label) else None

    cells = cells.assign(cohort=spread(table.parse(table.column("cohort"), parse), int))
    # Triangles are often given for the infants alone; their last age is then no open group.
    is_single = cells["cohort"].notna() & cells["age_width"].isna() & (cells["age"] < 80)
    cells.loc[is_single, "age_width"] = 1
    return cells


def check_triangles(table: Table, cells: pd.DataFrame) -> None:
    """Someone who dies at age x in year t was born in t − x or the year before."""
    gap = cells["year"] - cells["age"] - cells["cohort"]
    is_single, is_open = cells["age_width"] == 1, cells["age_width"].isna()
    fits = gap.isna() | (is_single & gap.isin([0, 1])) | (is_open & (gap >= 0))
    if not fits.all():
        line = int((~fits).idxmax())
        year, age, cohort = (int(cells.at[line, name]) for name in ("year", "age", "cohort"))
        raise table.error(
            line,
            f"cohort is {cohort}; a Lexis triangle needs a single age, and at age {age} in {year}"
            f" the cohort is {year - age} or {year - age - 1}.",
        )
