"""What tables with one row for each age have in common: finding where each row lies."""

import re
from pathlib import PurePath

import pandas as pd

from mortalis.readers.containers.grid import spread
from mortalis.readers.tables.births import birth_cells
from mortalis.readers.tables.columns.ages import read_ages
from mortalis.readers.tables.columns.causes import read_causes
from mortalis.readers.tables.columns.periods import as_dates, read_days
from mortalis.readers.tables.columns.places import read_places
from mortalis.readers.tables.columns.sexes import read_sexes
from mortalis.readers.tables.table import Table
from mortalis.readers.tables.triangles import check_triangles, with_cohorts
from mortalis.readers.vocabulary.sexes import sex_of
from mortalis.readers.vocabulary.text import plain, spaced

_NEW_YEAR = re.compile(
    r"\b(1(st)? (of |de )?(jan|january|enero|gener)|jan(uary)? 1(st)?"
    r"|31(st)? (of |de )?d[ei][cs]\w*)\b"
)


def read_people(table: Table) -> pd.DataFrame:
    """`sex`, and `geo` and the cause where the table has them."""
    roles = table.roles
    people = pd.DataFrame(index=table.cells.index)
    people["sex"] = read_sexes(table, table.column("sex")) if "sex" in roles else _sex_of(table)
    if "geo" in roles:
        people["geo"] = read_places(table, table.column("geo"))
    if "cause" in roles:
        people = people.join(read_causes(table, table.column("cause")))
    return people


def _sex_of(table: Table) -> str:
    """A sheet named `Women`, or a title line like `Sex: Females`, stands in for the column."""
    stated = (re.fullmatch(r"sex[eo]?(?: sex)? (.+)", plain(title)) for title in table.titles)
    for label in [table.sheet, *(found[1] for found in stated if found), *table.titles]:
        if len(label) > 1 and (sex := sex_of(label)) in ("female", "male"):
            table.source.note(
                "sex_assumed", f'It has no sex column; "{label}" is taken to mean {sex}.'
            )
            return str(sex)
    name = table.source.path.name
    rest, sex = _sex_in_name(table.source.path)
    if not sex:
        return "total"
    if (rest, "male" if sex == "female" else "female") in map(_sex_in_name, table.source.beside):
        table.source.note("sex_assumed", f'It has no sex column; "{name}" is taken to mean {sex}.')
        return sex
    table.source.note(
        "sex_assumed", f"It has no sex column, and is read as total. If it is {sex}, add one."
    )
    return "total"


def _sex_in_name(path: PurePath) -> tuple[str, str | None]:
    """The rest of the name, and the sex that it has a word for."""
    words = plain(spaced(path.name)).split()
    sexes = {word: sex_of(word) for word in words if len(word) > 2}
    named = {sex for sex in sexes.values() if sex}
    rest = " ".join(word for word in words if not sexes.get(word))
    return rest, named.pop() if named in ({"female"}, {"male"}) else None


def read_cells(table: Table, bare_ages_are_bounds: bool) -> pd.DataFrame:
    """The people, with `year`, `date` and the ages."""
    cells = read_people(table).join(_read_time(table))
    if "age" not in table.roles:
        return cells.assign(age_role="total")
    return cells.join(
        read_ages(table, table.column("age"), cells if bare_ages_are_bounds else None)
    )


def _read_time(table: Table) -> pd.DataFrame:
    columns = [table.column(role) for role in ("year", "date") if role in table.roles]
    if not columns:
        year = _year_of_file(table)
        time = {"year": year, "date": pd.Timestamp(year, 7, 1)}
        return pd.DataFrame(time, index=table.cells.index)
    days = read_days(table, columns)
    _refuse_deaths_by_month(table, columns[0], days[0])
    return pd.DataFrame({"year": spread(days[0], lambda day: day.year), "date": as_dates(days[-1])})


def _refuse_deaths_by_month(table: Table, column: pd.Series, days: pd.Series) -> None:
    """A date may stand for its year, but the deaths of one month are not those of a year."""
    if "deaths" not in table.roles or "population" in table.roles:
        return
    dates = list(days.cat.categories)
    in_part = len(dates) > len({day.year for day in dates}) or any(
        d.month and not d.day for d in dates
    )
    if in_part:
        raise table.bad_cell(
            column,
            column.iloc[0],
            "these deaths are by month, week or day, and a life table needs whole years.",
        )


def _year_of_file(table: Table) -> int:
    if table.source.options.year:
        return table.source.options.year
    # A sheet's name outranks its workbook's.
    names = (table.sheet, table.source.path.stem)
    found = [set(re.findall(r"(?<!\d)(?:18|19|20)\d\d(?!\d)", name)) for name in names]
    years = found[0] or found[1]
    if len(years) != 1:
        cause = (
            "has no `year` or `date` column. Add one, or set `input: {year: 2020}` in mortalis.yml."
        )
        raise table.error(table.header_line, cause)
    year = years.pop()
    table.source.note(
        "year_assumed", f"It has no year column; the year in its name, {year}, is used."
    )
    return int(year)


def note_mid_year(table: Table, cells: pd.DataFrame) -> None:
    """A population with a year is that of mid-year, even under a title that says otherwise."""
    texts = plain(" | ".join([*table.titles, table.sheet, table.source.path.stem]))
    if (day := _NEW_YEAR.search(texts)) and (cells["date"].dt.month == 7).all():
        table.source.note(
            "population_date_assumed",
            f'It speaks of "{day[0]}", but a population by year is read as that of mid-year.'
            " For another day, write each year as a date, like 2020-01-01.",
        )


def for_measure(cells: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Only a population is counted on a day; the rest belong to the year."""
    if measure == "population":
        return cells.assign(year=cells["date"].dt.year)
    return cells.drop(columns="date")


def for_triangles(table: Table, cells: pd.DataFrame, measure: str) -> pd.DataFrame:
    if "cohort" in cells and measure in ("deaths", "exposure"):
        check_triangles(table, cells)
    else:
        cells = cells.drop(columns="cohort", errors="ignore")
    return for_measure(cells, measure)


def read_measure_cells(
    table: Table, values: pd.Series, bare_ages_are_bounds: bool
) -> tuple[pd.DataFrame, pd.Series]:
    """Where the values of one measure lie, and those that are used."""
    cells, measure = read_cells(table, bare_ages_are_bounds), str(values.name)
    if measure == "births":
        return birth_cells(table, cells, values)
    if "cohort" in table.roles:
        cells = with_cohorts(table, cells)
    return for_triangles(table, cells, measure), values


def refuse_without_ages(table: Table, measure: str) -> None:
    if measure != "births" and "age" not in table.roles:
        what = "deaths by cause" if "cause" in table.roles else measure
        raise table.error(
            table.header_line,
            f"has {what} but no `age` column; its columns are {', '.join(table.header)[:400]}."
            " Get it by age, or name the column in mortalis.yml:"
            ' `input: {columns: {"Its name": age}}`.',
        )
