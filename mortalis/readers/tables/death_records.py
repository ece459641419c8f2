"""Sums individual death records into Lexis triangles, so that no record goes any further."""

import numpy as np
import pandas as pd

from mortalis.readers.tables.observations import TIMES_OF_DEATH, Rows
from mortalis.readers.tables.table import Table
from mortalis.settings.section import OLDEST_AGE

_AMOUNTS = ["deaths", *TIMES_OF_DEATH]
_CHUNK = 1_000_000
_LISTED_AGES = 110
_MONTH_STARTS = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365])


def sum_records(table: Table, records: pd.DataFrame) -> Rows:
    """`records` has a row for each death, indexed by its line.

    Its columns are `sex`, and `year`, `month` and `day` after `birth_` and `death_` (a day of 0 is
    not known). It may have `geo`, `cause`, `cause_label`, and the completed `age`, which settles
    whether a death in the month of the birthday came before it.
    """
    people = [name for name in ("geo", "sex", "cause", "cause_label") if name in records]
    if ((records["birth_day"] == 0) | (records["death_day"] == 0)).any():
        table.source.note(
            "dates_by_month",
            "Some dates have only a month; the time those people lived is its expected value.",
        )
    chunks = (records.iloc[at : at + _CHUNK] for at in range(0, len(records), _CHUNK))
    keys = [*people, "year", "age", "cohort"]
    sums = [_summed(_triangles(table, chunk, people), keys) for chunk in chunks]
    if not sums:
        return []
    triangles = pd.concat(sums)
    place = [name for name in ("geo", "sex") if name in people] + ["year"]
    cells = _with_empty_cells(_summed(triangles, [*place, "age", "cohort"]), place)
    rows = [cells.assign(measure=name, value=cells[name]) for name in _AMOUNTS]
    if "cause" in people:
        rows += _by_cause(triangles, cells, place)
    if table.source.options.causes_are == "some" and rows[len(_AMOUNTS) :]:
        rows = rows[len(_AMOUNTS) + 1 :]  # without the deaths of all causes
    return [
        ("observations", part.assign(age_role="group", is_derived=part is not rows[0]))
        for part in rows
    ]


def _summed(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    groups = rows.groupby(keys, observed=True, dropna=False, sort=False)
    return groups[_AMOUNTS].sum().join(groups["line"].min()).reset_index()


def _triangles(table: Table, records: pd.DataFrame, people: list[str]) -> pd.DataFrame:
    year, cohort = (records[name].to_numpy(int) for name in ("death_year", "birth_year"))
    birthday, death = _time_of_year(records, "birth", year), _time_of_year(records, "death", year)
    in_same_month = (records["birth_month"] == records["death_month"]).to_numpy() & (
        (records["birth_day"] == 0) | (records["death_day"] == 0)
    ).to_numpy()
    # The chance that the death came on or after that year's birthday.
    after = np.where(in_same_month, np.where(year == cohort, 1, 0.5), death >= birthday)
    if "age" in records:
        birthdays_missed = year - cohort - records["age"].to_numpy(float)
        after = np.where(
            in_same_month & np.isin(birthdays_missed, (0, 1)), 1 - birthdays_missed, after
        )
    _check_ages(table, records.index, year - cohort - (after == 0))
    # Two days drawn from one month lie a third of it apart.
    gap = np.where(in_same_month, 1 / 36, np.abs(death - birthday))
    halves = []
    for weight, missed, lived in ((after, 0, gap), (1 - after, 1, 1 - gap)):
        half = records[people].assign(
            line=records.index,
            year=year,
            cohort=cohort,
            age=year - cohort - missed,
            deaths=weight,
            years_since_birthday=weight * lived,
            years_since_new_year=weight * death,
        )
        halves.append(half[weight > 0])
    return pd.concat(halves, ignore_index=True)


def _time_of_year(records: pd.DataFrame, event: str, year: np.ndarray) -> np.ndarray:
    """Noon of the event's day in `year`, or the middle of its month, as a share of the year."""
    month, day = (records[f"{event}_{part}"].to_numpy(int) for part in ("month", "day"))
    is_leap = (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0))
    start = _MONTH_STARTS[month - 1] + (is_leap & (month > 2))
    end = _MONTH_STARTS[month] + (is_leap & (month >= 2))
    return np.where(day > 0, start + day - 0.5, (start + end) / 2) / (365 + is_leap)


def _check_ages(table: Table, lines: pd.Index, age: np.ndarray) -> None:
    for wrong, cause in (
        (age < 0, "the death comes before the birth."),
        (age > OLDEST_AGE, f"the dates give an age above {OLDEST_AGE}."),
    ):
        if wrong.any():
            raise table.error(int(lines[wrong.argmax()]), cause)


def _with_empty_cells(cells: pd.DataFrame, place: list[str]) -> pd.DataFrame:
    """An age with no record had no deaths; it is not missing."""
    top = max(_LISTED_AGES, cells["age"].max())
    lattice = pd.MultiIndex.from_product([range(top + 1), (0, 1)], names=["age", "missed"])
    first_lines = cells.groupby(place, observed=True)["line"].min().rename("first").reset_index()
    every = first_lines.merge(lattice.to_frame(index=False), how="cross")
    every["cohort"] = every["year"] - every["age"] - every["missed"]
    every = every.merge(cells, how="left", on=[*place, "age", "cohort"])
    every = every.fillna({"line": every["first"], **dict.fromkeys(_AMOUNTS, 0.0)})
    return every.assign(age_width=np.where(every["age"] < top, 1, np.nan))


def _by_cause(triangles: pd.DataFrame, cells: pd.DataFrame, place: list[str]) -> list[pd.DataFrame]:
    named = triangles[triangles["cause"].notna() & (triangles["cause"] != "all")]
    if named.empty:
        return []
    totals = _summed(cells, [*place, "age", "age_width"])
    causes = _summed(named, [*place, "cause", "age"])
    causes = (
        totals[[*place, "age", "age_width", "line"]]
        .merge(causes[[*place, "cause"]].drop_duplicates(), on=place)
        .merge(causes.drop(columns="line"), how="left", on=[*place, "cause", "age"])
    )
    groups = [
        part.assign(
            measure="cause_deaths", cause_label=part["cause"], value=part["deaths"].fillna(0)
        )
        for part in (totals.assign(cause="all"), causes)
    ]
    # There are thousands of codes, so these have rows only where there were deaths.
    coded = named[named["cause_label"].astype(str) != named["cause"].astype(str)]
    codes = _summed(coded, [*place, "cause_label", "age"])
    return [*groups, codes.assign(measure="nested_deaths", age_width=1, value=codes["deaths"])]
