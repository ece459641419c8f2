"""Where each row of a long table lies: its people, its time and its ages."""

import pandas as pd

from mortalis.readers.tables.columns.ages import read_ages
from mortalis.readers.tables.columns.causes import read_causes
from mortalis.readers.tables.columns.periods import on_day, read_time
from mortalis.readers.tables.columns.places import read_places
from mortalis.readers.tables.columns.sexes import read_sexes
from mortalis.readers.tables.dimensions import summed_columns
from mortalis.readers.tables.table import NoAges, Table
from mortalis.readers.tables.triangles import check_triangles, with_cohorts


def read_cells(table: Table, single_ages: bool, deaths: pd.Series | None) -> pd.DataFrame:
    roles = table.roles
    cells = read_time(table)
    cells["sex"] = read_sexes(table, table.column("sex"), may_be_unknown=True)
    if "geo" in roles:
        cells["geo"] = read_places(table, table.column("geo"))
    if "cause" in roles:
        cells = cells.join(read_causes(table, table.column("cause"), deaths))
    if "age" not in roles:
        return cells.assign(age_role="total")
    # Deaths of unknown sex have rows at few ages, so their bounds are those of the others.
    sex = cells["sex"]
    known = next((label for label in sex.cat.categories if label != "unknown"), "unknown")
    series = None if single_ages else cells.assign(sex=sex.mask(sex == "unknown", known))
    cells = cells.join(read_ages(table, table.column("age"), series))
    has_triangles = "cohort" in roles and roles.keys() & {"deaths", "exposure"}
    return with_cohorts(table, cells) if has_triangles else cells


def cells_for(
    table: Table, cells: pd.DataFrame, values: pd.Series, day: tuple[int, int] | None
) -> pd.DataFrame:
    """Only a population is counted on a day, and only deaths and exposure lie in triangles."""
    measure = values.name
    if measure == "deaths":
        _refuse_records(table, cells, values)
    if "cohort" in cells and measure in ("deaths", "exposure"):
        check_triangles(table, cells)
    else:
        cells = cells.drop(columns="cohort", errors="ignore")
    if measure != "population":
        return cells.drop(columns="date")
    dates = cells["date"].fillna(on_day(cells["year"], day)) if day else cells["date"]
    return cells.assign(date=dates, year=dates.dt.year)


def _refuse_records(table: Table, cells: pd.DataFrame, deaths: pd.Series) -> None:
    """Rows that are alike are counted once, which is wrong if each is a person."""
    if (deaths == 1).all() and not summed_columns(table) and (again := cells.duplicated()).any():
        raise table.error(
            int(again.idxmax()),
            "repeats an earlier row, and every row has 1 death. If each row is a person, add them"
            " up by age, or give birth_date and death_date.",
        )


def refuse_without_ages(table: Table, measure: str) -> None:
    if measure != "births" and "age" not in table.roles:
        what = "deaths by cause" if "cause" in table.roles else measure
        cause = (
            f"has {what} but no `age` column; its columns are {', '.join(table.header)[:400]}."
            " Get it by age, or name the column in mortalis.yml:"
            ' `input: {columns: {"Its name": age}}`.'
        )
        raise NoAges(table.error(table.header_line, cause))
