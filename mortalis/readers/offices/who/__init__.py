"""The raw files of the WHO Mortality Database: `Morticd7` to `Morticd10_part6`, and `pop`."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import LINE_STRIDE, as_column, run_numbers
from mortalis.readers.containers.source import Source
from mortalis.readers.offices.views import Companions, View
from mortalis.readers.offices.who import codes
from mortalis.readers.offices.who.ages import ALL_AGES, NUMBERS, age_format, by_age, with_formats
from mortalis.readers.offices.who.hidden import with_hidden_spread
from mortalis.readers.tables.columns.causes import read_causes
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.columns.periods import read_years
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.set_aside import Fate, set_aside
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.periods import MID_YEAR

NAME = "WHO Mortality Database"
ORDER = 2

_KEYS = {"country", "year", "sex", "frmat"}
_ADDS_UP = 0.99
_SERIES = ["geo", "year", "sex"]
_DOCUMENTATION = Companions(
    re.compile(r"(country_codes|notes|list_ctry_y\w+)(\.\w+)?", re.IGNORECASE),
    "it is part of the WHO's documentation.",
)

Columns = dict[str, pd.Series]


def read_table(table: Table) -> Rows | None:
    names = [name.lower() for name in table.header]
    if not set(names) >= _KEYS:
        return None
    columns = dict(zip(names, (column for _, column in table.columns()), strict=True))
    stem, needed = ("deaths", ["list", "cause"]) if "deaths1" in names else ("pop", [])
    numbered = [f"{stem}{number}" for number in NUMBERS]
    if lacking := [name for name in needed + numbered if name not in names]:
        raise table.error(table.header_line, f"this WHO file has no column {lacking[0].title()}.")
    keys = pd.DataFrame(
        {
            "geo": _places(table, columns),
            "year": read_years(table, columns["year"]),
            "sex": table.parse(columns["sex"], codes.sex),
            "format": table.parse(columns["frmat"], age_format),
        }
    )
    counts = read_numbers(table, [columns[name] for name in numbered], usual=".")
    rows = with_formats(keys.join(pd.concat(counts, axis=1, keys=NUMBERS)))
    if stem == "pop":
        return _read_population(table, rows, columns)
    cells, deaths = by_age(table, _by_cause(table, rows, columns))
    # There are thousands of finer codes, so these have rows only where there were deaths.
    is_kept = (~cells["is_derived"] | (deaths > 0)).to_numpy()
    return observed(table, cells[is_kept], deaths[is_kept].rename("deaths"))


def view_of(source: Source) -> View | None:
    names = set(re.split(r"\W+", source.first_lines[0][:1000].lower()))
    return View(subject=source.name, companions=_DOCUMENTATION) if names >= _KEYS else None


def _places(table: Table, columns: Columns) -> pd.Series:
    """A part of a country, or of its people, is a place of its own: `BR 901`."""
    places = table.parse(columns["country"], codes.country).astype(str)
    if unknown := [place for place in places.unique() if place.startswith("WHO")]:
        text = f"These countries are not known, and keep their codes: {', '.join(unknown)[:200]}."
        table.source.note("geo_unknown", text)
    for name in ("admin1", "subdiv"):
        if name in columns:
            part = table.parse(columns[name], codes.part_of_country)
            if part.notna().any():
                places = places.where(part.isna(), places + " " + part.astype(str))
                table.source.note(
                    "partial_coverage",
                    "Rows with an Admin1 or a SubDiv are of part of a country. Each part is a"
                    " place of its own, named by the country and that code.",
                )
    return places.astype("category")


def _once(table: Table, rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    if (again := rows.duplicated(keys)).any():
        repeated = rows.duplicated()
        if (differs := again & ~repeated).any():
            cause = "an earlier line has other numbers for the same place, year, sex and cause."
            raise table.error(int(differs.idxmax()), cause)
    return _without(table, rows, again, "repeated", "given before")


def _without(
    table: Table, rows: pd.DataFrame, is_dropped: pd.Series, fate: Fate, reason: str
) -> pd.DataFrame:
    values = rows.loc[is_dropped, NUMBERS].melt()[["value"]]
    set_aside(
        table.source,
        values,
        "cause_deaths" if "list" in rows or "label" in rows else "population",
        fate,
        reason,
    )
    return rows[~is_dropped]


def _read_population(table: Table, rows: pd.DataFrame, columns: Columns) -> Rows:
    births: Rows = []
    rows = _once(table, rows, _SERIES)
    if "lb" in columns:
        [values] = read_numbers(table, [columns["lb"].loc[rows.index]], usual=".")
        cells = rows.loc[values.notna(), _SERIES].assign(age_role="total")
        births = observed(table, cells, values.dropna().rename("births"))
    cells, people = by_age(table, rows)
    days = cells[["year"]].assign(month=MID_YEAR[0], day=MID_YEAR[1])
    cells["date"] = pd.to_datetime(days.reset_index(drop=True)).to_numpy()
    return observed(table, cells, people.rename("population")) + births


def _by_cause(table: Table, rows: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    """One row for each ICD category, or each chapter of a short list, and each finer code."""
    rows["list"] = table.parse(columns["list"], str.upper)
    rows["code"] = table.parse(columns["cause"], str.upper)
    if (is_blank := rows["code"] == "").any():
        raise table.error(int(is_blank.idxmax()), "every row needs a cause.")
    first_list = rows.groupby(["geo", "year"], observed=True)["list"].transform("first")
    if (is_second := rows["list"] != first_list).any():
        text = "Where a country and year are on two lists of causes, the first is used."
        table.source.note("rows_unused", text)
    rows = _without(table, rows, is_second, "superseded", "on a second list of causes")
    rows = with_hidden_spread(table, _once(table, rows, [*_SERIES, "code"]))
    pairs = run_numbers([rows["list"], rows["code"]], rows.index)
    distinct = rows[["list", "code"]].iloc[np.unique(pairs, return_index=True)[1]]
    labels = [codes.cause(*pair) for pair in distinct.itertuples(index=False)]
    rows = rows.assign(label=as_column([label or "" for label in labels], pairs), line=rows.index)
    _note_lists(table, set(distinct["list"]))
    finer = [codes.finer_cause(*pair) or "" for pair in distinct.itertuples(index=False)]
    rows["finer"] = as_column(finer, pairs)
    rows = _without(table, rows, rows["label"] == "", "superseded", "within a chapter or the total")
    if rows.empty:
        cause = "has neither the row of all causes nor those of chapters. Give the whole file."
        raise table.error(table.header_line, cause)
    groups = rows.groupby([*_SERIES, "format", "label"], observed=True, sort=False)
    parts = rows[rows["finer"] != ""]
    parts = parts.assign(label=parts["finer"], line=parts["line"] + LINE_STRIDE, is_derived=True)
    rows = groups[NUMBERS].sum(skipna=False).join(groups["line"].min()).reset_index()
    rows = pd.concat([rows.assign(is_derived=False), parts[[*rows, "is_derived"]]]).set_index(
        "line"
    )
    rows["label"] = rows["label"].astype(str).astype("category")
    if is_ninth := any(name.startswith("09") for name in distinct["list"]):
        rows = _adding_up(table, rows)
    named = {name: rows[name].astype(str).astype("category") for name in _SERIES}
    named["icd9" if is_ninth else "icd10"] = rows["label"]
    narrow = replace(table, cells=rows[[]]).with_columns(list(named.items()))
    causes = read_causes(narrow, rows["label"], rows[ALL_AGES])
    return rows.drop(columns="label").join(causes)


def _adding_up(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Some countries gave only part of the ICD-9 list, which would pass for whole groups."""
    is_total, series = rows["label"] == "all", [rows[name] for name in _SERIES]
    total, parts = (
        rows[ALL_AGES].where(chosen).groupby(series, observed=True).transform("sum")
        for chosen in (is_total, ~is_total)
    )
    if (is_short := ~is_total & (parts < _ADDS_UP * total)).any():
        table.source.note(
            "causes_unused",
            "Where the ICD-9 causes fall short of their total, only the total is used; the first"
            f" is on line {is_short.idxmax()}.",
        )
    return _without(table, rows, is_short, "superseded", "within a chapter or the total")


def _note_lists(table: Table, lists: set[str]) -> None:
    for name in sorted(lists - codes.DETAILED_LISTS):
        used = "its total and its chapters are" if codes.has_chapters(name) else "its total is"
        table.source.note("causes_unused", f"Of the WHO's list {name[:20]}, only {used} used.")
