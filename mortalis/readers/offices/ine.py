"""What INE's tables mean, whichever format they came in."""

import re

import pandas as pd

from mortalis.readers.containers.grid import rewritten, rows_where
from mortalis.readers.tables.cells import read_measure_cells
from mortalis.readers.tables.columns.periods import read_days
from mortalis.readers.tables.dimensions import as_set_by_user, with_one_place
from mortalis.readers.tables.facts import Stated
from mortalis.readers.tables.long import narrowed, read_values, with_named_dimensions
from mortalis.readers.tables.measures import split_by_measure, unknown_measure
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import RATES
from mortalis.readers.vocabulary.text import plain

CREDIT = re.compile(r"Instituto Nacional de Estad|National Statistics Institute|^INE$", re.I)
_ABROAD = re.compile(r"(\d+ )?(extranjero|foreign\w*|abroad|no residentes?|non residents?)")


def read_ine(table: Table, stated: Stated = Stated()) -> Rows:  # noqa: B008
    table, decimal = with_one_place(as_set_by_user(table)), stated.decimal
    table = _within_spain(with_named_dimensions(table))
    is_dated = _is_dated(table)
    parts = split_by_measure(table, "population" if is_dated else None)
    if {"mx", "qx"} <= {part.header[-1] for part, _ in parts}:
        table.source.note(
            "measures_unused", "Its probabilities of death are not used; its rates are."
        )
        parts = [(part, unit) for part, unit in parts if part.header[-1] != "qx"]
    is_life_table = "measure" in table.header
    parts = [(narrowed(part), _unit(part, unit, is_life_table)) for part, unit in parts]
    rows: Rows = []
    for (part, _), values in zip(parts, read_values(parts, True, decimal), strict=True):
        _refuse_fractions(part, values)
        cells, values = read_measure_cells(part, values, bare_ages_are_bounds=False)
        if values.name == "population" and not is_dated:
            cells["date"] = _census_days(part, cells["year"])
        rows += observed(part, cells if "geo" in cells else cells.assign(geo="ES"), values)
    return rows


def _within_spain(table: Table) -> Table:
    if "geo" not in table.roles:
        return table
    places = table.column("geo")
    names = [
        "ES" if plain(name) in ("total", "00 total") else name for name in places.cat.categories
    ]
    columns = table.columns()
    columns[table.roles["geo"]] = ("geo", rewritten(places, names))
    if (abroad := rows_where(places, lambda name: _ABROAD.fullmatch(plain(name)))).any():
        table.source.note(
            "non_residents", "Those who lived abroad are in Spain's total, and are not a place."
        )
    return table.with_columns(columns).where(~abroad)


def _is_dated(table: Table) -> bool:
    """Only a population is counted on a day."""
    time = [table.column(role) for role in ("year", "date") if role in table.roles]
    return any(day.day for days in read_days(table, time) for day in days.cat.categories)


def _unit(table: Table, unit: float, is_life_table: bool) -> float:
    measure = table.header[-1]
    if measure not in RATES or unit != 1:
        return unit
    if not is_life_table:
        raise table.error(
            table.header_line,
            "this INE table has rates, but does not say per how many. Give deaths and population.",
        )
    table.source.note(
        "unit_converted", f"INE's life tables give {measure} per 1,000; it is converted."
    )
    return 0.001


def _refuse_fractions(table: Table, values: pd.Series) -> None:
    """INE's tables of rates and percentages have the same columns as those of counts."""
    is_count = values.name in ("deaths", "births") and not table.source.options.measure
    if is_count and (values % 1 > 0).any():
        raise unknown_measure(
            table,
            f"INE counts whole {values.name}, so {values[values % 1 > 0].iloc[0]:g} must be a rate"
            " or a share",
        )


def _census_days(table: Table, years: pd.Series) -> pd.Series:
    titles = plain(" ".join(table.titles))
    month, name = (7, "July") if re.search(r"\b(julio|july)\b", titles) else (1, "January")
    table.source.note(
        "population_date_assumed", f"Its populations are taken to be those of 1 {name}."
    )
    return pd.to_datetime(pd.DataFrame({"year": years, "month": month, "day": 1}))
