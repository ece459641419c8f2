"""Counts and rates, with a decimal point or a decimal comma."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import RATES

MISSING = ["", ".", "..", "...", "…", ":", "na", "n/a", "#n/a", "n.d.", "nd", "nan", "null", "none"]
DASHES = ["-", "–", "—"]
_LARGEST = 1e12


def read_numbers(
    table: Table,
    columns: list[pd.Series],
    whole: bool = False,
    usual: str | None = None,
    units: dict[str, float] | None = None,
) -> list[pd.Series]:
    """Floats, NaN where a cell is marked as missing. Each column is named for its measure.

    `1.234` is settled by the rest of its column, then by the other columns. With `whole`, the
    layout is known to print a thousand that way; `usual` is its decimal mark, if it has one.
    `units` has the worth of one unit of a measure, such as 0.001 for a rate per 1,000.
    """
    columns = [_with_its_own_cells(column) for column in columns]
    readings = [_readings(table, column) for column in columns]
    proven = {mark for reading in readings if len(reading) == 1 for mark in reading}
    numbers = []
    for column, reading in zip(columns, readings, strict=True):
        unit = (units or {}).get(str(column.name), 1)
        marks = proven if len(proven) == 1 or not usual else {usual}
        values = _choose(table, column, reading, marks, whole and unit == 1, unit)
        values = values * unit if unit >= 1 else values / round(1 / unit)
        _check_range(table, column, values)
        numbers.append(pd.Series(values[column.cat.codes], index=column.index, name=column.name))
    return numbers


def _with_its_own_cells(column: pd.Series) -> pd.Series:
    """Its categories, less the header's and those of rows that were left out."""
    codes, used = pd.factorize(column.cat.codes.to_numpy())
    cells = pd.Categorical.from_codes(codes, column.cat.categories[used], validate=False)
    return pd.Series(cells, index=column.index, name=column.name)


def _readings(table: Table, column: pd.Series) -> dict[str, np.ndarray]:
    """The column's distinct cells, under each decimal mark that can read them all."""
    if table.source.options.decimal != "," and (plain := _plain_readings(column)):
        return plain
    texts = pd.Series(column.cat.categories, dtype=str).str.strip().str.lower()
    texts = texts.str.lstrip("'=").str.strip('"')  # how spreadsheets force text
    dashes = texts.isin(DASHES).to_numpy()
    if dashes.any():
        if not table.source.options.dash:
            raise table.bad_cell(
                column,
                column.iloc[int(dashes[column.cat.codes].argmax())],
                "a dash may be zero or a missing value. Say which in mortalis.yml:"
                " `input: {dash: zero}` or `input: {dash: missing}`.",
            )
        texts = texts.mask(dashes, "0" if table.source.options.dash == "zero" else "")
    missing = texts.isin(MISSING).to_numpy()
    setting = table.source.options.decimal
    tried = {mark: _parse(texts, mark) for mark in (".," if setting == "auto" else setting)}
    failed = {mark: np.isnan(values) & ~missing for mark, values in tried.items()}
    if readings := {mark: values for mark, values in tried.items() if not failed[mark].any()}:
        return readings
    closest = min((cells[column.cat.codes] for cells in failed.values()), key=np.sum)
    text = column.iloc[int(closest.argmax())]
    raise table.bad_cell(column, text, "that is not a number like the others in its column.")


def _plain_readings(column: pd.Series) -> dict[str, np.ndarray] | None:
    """The same, ten times sooner, for bare digits with a point that cannot mark thousands."""
    texts = pa.array(column.cat.categories, pa.large_string())
    digits = pc.replace_substring(texts, ".", "", max_replacements=1)
    is_missing = pc.equal(digits, "")
    if not pc.all(pc.or_(pc.ascii_is_decimal(digits), is_missing)).as_py():
        return None
    values = pc.if_else(is_missing, None, texts).cast(pa.float64()).to_numpy(zero_copy_only=False)
    point = np.asarray(pc.find_substring(texts, "."))
    decimals = (np.asarray(pc.binary_length(texts)) - point - 1)[(point >= 0) & ~np.isnan(values)]
    if not len(decimals):
        return dict.fromkeys(".,", values)
    return {".": values} if (decimals != 3).any() else None


def _parse(texts: pd.Series, decimal: str) -> np.ndarray:
    point, group = (r"\.", ",") if decimal == "." else (",", r"\.")
    marks = f"[{group} '’\u00a0\u202f\u2009]"
    integer = rf"[0-9]+|[1-9][0-9]{{0,2}}({marks}[0-9]{{3}})+"
    number = rf"[+-]?(({integer})({point}[0-9]*)?|{point}[0-9]+)(e[+-]?[0-9]+)?"
    cells = pa.array(texts)
    bare = pc.replace_substring(pc.replace_substring_regex(cells, marks, ""), decimal, ".")
    numbers = pc.if_else(pc.match_substring_regex(cells, f"^{number}$"), bare, None)
    if decimal != ".":
        is_stored_number = pc.match_substring_regex(cells, r"^-?[0-9]+\.[0-9]+e[+-]?[0-9]+$")
        numbers = pc.if_else(is_stored_number, cells, numbers)
    return np.array(numbers.cast(pa.float64()).to_numpy(zero_copy_only=False))


def _choose(
    table: Table,
    column: pd.Series,
    readings: dict[str, np.ndarray],
    proven: set[str],
    whole: bool,
    unit: float,
) -> np.ndarray:
    if len(readings) == 1:
        return next(iter(readings.values()))
    point, comma = readings["."], readings[","]
    differs = (point != comma) & ~np.isnan(point)
    if not differs.any():
        return point
    if column.name in RATES and unit == 1:
        return min(point, comma, key=np.nansum)
    if len(proven) == 1:
        return readings[next(iter(proven))]
    if column.name in RATES and np.nanmax(np.fmax(point, comma)) * unit > 10:
        return min(point, comma, key=np.nansum)
    if whole:
        return max(point, comma, key=np.nansum)
    text = column.iloc[int(differs[column.cat.codes].argmax())]
    raise table.bad_cell(
        column,
        text,
        "its mark may be decimal or of thousands. Say which is the decimal mark in mortalis.yml:"
        ' `input: {decimal: ","}` or `input: {decimal: "."}`.',
    )


def _check_range(table: Table, column: pd.Series, values: np.ndarray) -> None:
    kind = "rate" if column.name in RATES else "count"
    rules = [
        (values < 0, f"a {kind} cannot be negative."),
        (values > _LARGEST, f"that is too large for a {kind}."),
    ]
    if column.name == "qx":
        rules.append(
            (values > 1, "a probability cannot exceed 1. If it is per 1,000, name it qx_per_mille.")
        )
    if column.name == "mx" and np.sum(values > 2) > 0.25 * len(values):
        rules.append(
            (values > 2, "these rates look like rates per 1,000. If so, name them mx_per_mille.")
        )
    for broken, why in rules:
        if broken.any():
            raise table.bad_cell(column, column.iloc[int(broken[column.cat.codes].argmax())], why)
