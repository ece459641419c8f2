"""The WHO's numbered columns, whose ages depend on each row's format."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from mortalis.readers.tables.set_aside import set_aside
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.text import Unreadable

ALL_AGES, _UNKNOWN_AGE = 1, 26
NUMBERS = list(range(ALL_AGES, _UNKNOWN_AGE + 1))

_NO_AGES = "09"
_SINGLE, _GROUPED = [0, 1, 2, 3, 4], [0, 1]
_STARTS = {
    "00": [*_SINGLE, *range(5, 100, 5)],
    "01": [*_SINGLE, *range(5, 90, 5)],
    "02": [*_GROUPED, *range(5, 90, 5)],
    "03": [*_SINGLE, *range(5, 80, 5)],
    "04": [*_GROUPED, *range(5, 80, 5)],
    "05": [*_GROUPED, *range(5, 75, 5)],
    "06": [*_GROUPED, *range(5, 70, 5)],
    "07": [*_GROUPED, *range(5, 80, 10)],
    "08": [*_GROUPED, *range(5, 70, 10)],
    # Not standard: children are taken together, to hide small counts.
    "NS": [0, 1, *range(15, 100, 5)],
    "NS, with infants": [0, *range(15, 100, 5)],
}


def age_format(code: str) -> str:
    if not re.fullmatch("0?[0-9]|NS", code):
        raise Unreadable("the WHO's age formats are 00 to 09, and NS.")
    return code.zfill(2)


def with_formats(rows: pd.DataFrame) -> pd.DataFrame:
    """In the format NS, a blank column shows that its ages are in the one before."""
    if not (is_special := rows["format"] == "NS").any():
        return rows
    second = rows[columns_of("NS")[1]].groupby([rows["geo"], rows["year"]], observed=True)
    is_joined = is_special & (second.transform("count") == 0)
    forms = rows["format"].astype(str).mask(is_joined, "NS, with infants")
    return rows.assign(format=forms.astype("category"))


def columns_of(form: str) -> list[int]:
    """A group is in the column of its first age, whatever its width."""
    return [2 + _STARTS["00"].index(age) for age in _STARTS.get(form, [])]


def by_age(table: Table, rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """A cell for each column that a row's `format` uses, and its value."""
    rows = pd.concat([rows, *_totals_of_unlike_sexes(rows)])
    if (no_ages := rows["format"] == _NO_AGES).any():
        text = f"{no_ages.sum():,} rows have no ages (format 09), the first on line"
        table.source.note("rows_unused", f"{text} {no_ages.idxmax()}; they give no table.")
        totals = rows[no_ages & (rows["sex"] != "unknown")].rename(columns={ALL_AGES: "value"})
        measure = "population"
        if "cause" in totals:
            totals, measure = totals[totals["cause"] == "all"], "deaths"
        set_aside(table.source, totals, measure, "unused", "a total with no ages")
    parts = []
    for form, own in rows[~no_ages].groupby("format", observed=True):
        spare = [number for number in NUMBERS[1:-1] if number not in columns_of(form)]
        if (is_astray := (own[spare] > 0).any(axis=1)).any():
            cause = f"has a number in a column that age format {form} leaves empty."
            raise table.error(int(is_astray.idxmax()), cause)
        keys = own.drop(columns=[*NUMBERS, "format"])
        for number, (age, end) in zip(
            columns_of(form), pairwise([*_STARTS[form], np.nan]), strict=True
        ):
            parts.append(keys.assign(age=age, age_width=end - age, age_role=0, value=own[number]))
        for role, number in enumerate((ALL_AGES, _UNKNOWN_AGE), 1):
            parts.append(keys.assign(age_role=role, value=own[number]).dropna(subset="value"))
    if not parts:
        raise table.error(table.header_line, "has no ages: all its rows are in age format 09.")
    cells = pd.concat(parts)
    cells["age_role"] = pd.Categorical.from_codes(cells["age_role"], ["group", "total", "unknown"])
    return cells, cells.pop("value")


def _totals_of_unlike_sexes(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Where those of unknown sex are in another format, all are summed on the ages they share."""
    places = [rows["geo"], rows["year"]]
    has_unknown = (rows["sex"] == "unknown").groupby(places, observed=True).transform("any")
    totals = []
    for _, own in rows[has_unknown].groupby(["geo", "year"], observed=True):
        is_aged = own["format"] != _NO_AGES
        if own["format"].nunique() == 1 or not {"female", "male"} <= set(own["sex"][is_aged]):
            continue
        shared = set.intersection(*(set(_STARTS[form]) for form in set(own["format"][is_aged])))
        form = next(form for form, starts in _STARTS.items() if set(starts) == shared)
        folded = {
            first: own[list(range(first, end))].sum(axis=1)
            for first, end in pairwise([*columns_of(form), _UNKNOWN_AGE])
        }
        folded[ALL_AGES] = own[ALL_AGES]
        folded[_UNKNOWN_AGE] = own[_UNKNOWN_AGE].where(is_aged, own[ALL_AGES])
        keys = own.drop(columns=NUMBERS).assign(sex="total", format=form)
        groups = (
            keys.join(pd.DataFrame(folded))
            .assign(line=own.index)
            .groupby(list(keys), observed=True, dropna=False)
        )
        sums = groups[list(folded)].sum().join(groups["line"].min())
        totals.append(sums.reset_index().set_index("line"))
    return totals
