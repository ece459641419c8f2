"""Finds the columns that hold a table's values, and what their labels say."""

import re
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from mortalis.readers.containers.grid import labels_of, rewritten
from mortalis.readers.tables.stub import with_whole_labels
from mortalis.readers.tables.table import VALUE, Table
from mortalis.readers.tables.unpivot import unpivot
from mortalis.readers.vocabulary.ages import is_age
from mortalis.readers.vocabulary.causes import cause_in, is_cause
from mortalis.readers.vocabulary.compounds import parts_of
from mortalis.readers.vocabulary.lexicon import is_total, is_unknown
from mortalis.readers.vocabulary.marks import DASHES, is_missing
from mortalis.readers.vocabulary.measures import (
    COUNTS,
    DIMENSIONS,
    MEASURES,
    SDMX_NAME,
    is_weak,
    measures_in,
    role_of,
    roles_of,
)
from mortalis.readers.vocabulary.numbers import is_number
from mortalis.readers.vocabulary.places import level_of
from mortalis.readers.vocabulary.sexes import is_sex
from mortalis.readers.vocabulary.text import plain
from mortalis.readers.vocabulary.units import is_only_a_unit

UNNAMED = "the labels of "  # starts the name of a dimension that the file leaves unnamed

Across = dict[int, dict[str, str]]  # for each column of values, its label in each dimension

_KEY = re.compile(r" - (\w[\w ]{0,30}): ")  # as in `Deaths - Sex: female - Age: 0-4`
_LISTS: dict[str, Callable[[str], object]] = {"age": is_age, "cause": is_cause, "geo": level_of}


def as_long(table: Table) -> Table | None:
    """With a column for each dimension, and then either one for each measure or one called `value`.

    None if it has no values.
    """
    table = table.without([at for at, name in enumerate(table.header) if name == "ignore"])
    if table.cells.empty:
        return None
    table = _without_codes(table)
    across = _across(table)
    values = list(across) or _named_values(table)
    if not values:
        return None
    width = len(table.header)
    table, headings = with_whole_labels(replace(table, header=list(table.header)), values)
    if headings:
        named = [(f"{UNNAMED}its rows, level {i}", column) for i, column in enumerate(headings, 1)]
        table = table.with_columns(table.columns() + named)
    # Other figures, such as a change in percent, are no dimension.
    unused = [
        at
        for at in range(values[0], width)
        if across
        and at not in across
        and role_of(table.header[at]) not in DIMENSIONS
        and not _holds_labels(table, at)
    ]
    table.note_unused([at for at in unused if _holds_numbers(table.cells[at])])
    dropped = {*unused, *values, *(at for at, name in enumerate(table.header) if name == "ignore")}
    dimensions = [at for at in range(len(table.header)) if at not in dropped]
    if across:
        table = table.only([*dimensions, *values])
        return unpivot(table, dict(enumerate(across.values(), len(dimensions))))
    if role_of(name := table.header[values[0]]) in MEASURES:
        return table.without([at for at, name in enumerate(table.header) if name == "ignore"])
    table = table.only([*dimensions, *values])
    return replace(table, header=[*table.header[:-1], VALUE], remarks=[name])


def _without_codes(table: Table) -> Table:
    """SDMX may write each code before its label. Those of places and causes are of use."""
    for at, name in enumerate(table.header):
        if SDMX_NAME.match(name) and role_of(name) not in ("geo", "cause"):
            column = table.cells[at]
            labels = [label.split(": ", 1)[-1] for label in column.array.categories]
            table = table.with_column(at, rewritten(column, labels))
    return table


def _named_values(table: Table) -> list[int]:
    """The columns of measures, or else the one column of values."""
    measures = sorted(
        at for role, found in table.candidates.items() if role in MEASURES for at in found
    )
    value, told = table.roles.get(VALUE), table.source.options.measure
    if (
        value is not None
        and not is_weak(table.header[value])
        and not set(table.roles) & set(COUNTS)
    ):
        # Beside a death rate, a plain count is the table's subject if it is by cause.
        has_cause = (
            "cause" in table.roles
            or table.source.options.cause
            or any(map(cause_in, [*table.titles, table.source.path.stem]))
        )
        measures = [] if has_cause or told in COUNTS else measures
    if measures or value is not None:
        return measures or [value or 0]
    numeric = [
        at
        for at, name in enumerate(table.header[:100])
        if at and name and not role_of(name) and _holds_numbers(table.cells[at])
    ]
    named = [
        at for at in numeric if measures_in(table.header[at]) or is_only_a_unit(table.header[at])
    ]
    found = named or (numeric if told else [])
    return found if len(found) == 1 else []


def _across(table: Table) -> Across:
    """Empty unless the header has the labels of a dimension."""
    bottoms = roles_of([name.rpartition("\n")[2] for name in table.header])
    labels: Across = {}
    for at, name in enumerate(table.header):
        is_actuarial = role_of(name.rpartition("\n")[2]) and not bottoms[at]
        if name.strip() and role_of(name) not in DIMENSIONS and not is_actuarial:
            labels[at] = _labels(table, name)
    if len(by_sex_and_age := _sexes_and_ages(table.header)) > 10 and "age" not in table.roles:
        return by_sex_and_age
    if any("measure" in found for found in labels.values()):
        labels = {at: found for at, found in labels.items() if "measure" in found}
    else:
        labels = _from_the_first_known(table, labels)
    seen: set[str] = set()
    for at in list(labels):  # a column of flags has the label of the values beside it, or none
        name = table.header[at]
        if (name in seen or name.endswith("\n")) and not _holds_numbers(table.cells[at]):
            del labels[at]
        seen.add(name)
    kinds = list(dict.fromkeys(kind for found in labels.values() for kind in found))
    if kinds == ["measure"] and not any("\n" in table.header[at] for at in labels):
        return {}
    if "measure" in kinds and set(kinds) & set(table.roles):
        return {}
    if "year" in kinds and not all("year" in found for found in labels.values()):
        raise table.error(
            table.header_line,
            "some of its columns name a year, and others do not. Give each one its year.",
        )
    _with_actuaries_sexes(labels, kinds)
    return {at: {kind: found.get(kind, "total") for kind in kinds} for at, found in labels.items()}


def _sexes_and_ages(header: list[str]) -> Across:
    """`F0` and `Hombres_1`. In a few labels, such a number would be a footnote's."""
    found = (re.fullmatch(r"([^\W\d_]+)[ _.]?(\d.*)", name) for name in header)
    return {
        at: {"sex": parts[1], "age": parts[2]}
        for at, parts in enumerate(found)
        if parts and is_sex(parts[1]) and is_age(parts[2])
    }


def _labels(table: Table, name: str) -> dict[str, str]:
    """What each row of the header says of one column."""
    labels: dict[str, str] = {}
    name, *keyed = _KEY.split(name)
    labels |= dict(zip(keyed[::2], keyed[1::2], strict=True))
    for level, label in enumerate(name.split("\n")):
        parts = parts_of(label)._asdict()
        rest = parts.pop("rest")
        if parts["sex"] == "total" and not parts["measure"] and not rest:
            parts["sex"], rest = "", label  # until the other columns show what it is the total of
        if any(kind in labels for kind, part in parts.items() if part):
            parts, rest = {}, label
        labels |= {kind: part for kind, part in parts.items() if part}
        if rest:
            level_name = [*table.level_names, ""][min(level, len(table.level_names))]
            labels[level_name or f"{UNNAMED}its columns, level {level + 1}"] = rest
    return labels


def _from_the_first_known(table: Table, labels: Across) -> Across:
    """The columns from the first label of a kind to the last, so that none is lost in between."""
    if any("\n" in table.header[at] for at in labels):
        return {at: found for at, found in labels.items() if "\n" in table.header[at]}
    totals = [at for at in labels if is_total(table.header[at]) or parts_of(table.header[at]).sex]
    years = [at for at in labels if "year" in labels[at]]
    if years and not {"year", "date"} & set(table.roles):
        between = (at for at in labels if years[0] <= at <= years[-1])
        return {
            at: labels[at] if at in years else {"year": table.header[at]}
            for at in between
            if at in years or re.search(r"\d", table.header[at])
        }
    sexes = [at for at in labels if "sex" in labels[at]]
    is_one_letter = len(sexes) == 1 and len(labels[sexes[0]]["sex"]) == 1
    if sexes and not is_one_letter and "sex" not in table.roles:
        alone = (
            at
            for at in labels
            if at not in sexes and (is_unknown(table.header[at]) or at in totals)
        )
        return dict(
            sorted(
                (
                    {at: labels[at] for at in sexes}
                    | {at: _total_or_unknown(table.header[at], labels[at]) for at in alone}
                ).items()
            )
        )
    for kind, test in _LISTS.items():
        free = [
            at
            for at in labels
            if (kind not in table.roles and VALUE not in table.roles)
            or (kind not in table.roles and is_weak(table.header[table.roles[VALUE]]))
        ]
        if len(found := [at for at in free if at not in totals and test(table.header[at])]) > 1:
            return {
                at: {kind: table.header[at]}
                for at in free
                if at in totals
                or (at >= found[0] and (at <= found[-1] or not _holds_labels(table, at)))
            }
    return {}


def _total_or_unknown(name: str, labels: dict[str, str]) -> dict[str, str]:
    return {"sex": name} if is_unknown(name) else {"sex": "total"} if parts_of(name).sex else labels


def _with_actuaries_sexes(labels: Across, kinds: list[str]) -> None:
    """Beside qy, which is of women, qx is of men."""
    is_y = {at: plain(found.get("measure", "")) == "qy" for at, found in labels.items()}
    if any(is_y.values()) and "sex" not in kinds:
        kinds.append("sex")
        for at, found in labels.items():
            found["sex"] = "female" if is_y[at] else "male"


def _holds_numbers(column: pd.Series) -> bool:
    cells = [
        cell
        for cell in labels_of(column[:2000])[:50]
        if cell not in DASHES and not is_missing(cell)
    ]
    return bool(cells) and sum(map(is_number, cells)) * 2 >= len(cells)


def _holds_labels(table: Table, at: int) -> bool:
    """Words, as against figures, flags or nothing."""
    column = table.cells[at]
    return not _holds_numbers(column) and any(
        len(cell) > 3 for cell in labels_of(column[:2000])[:50]
    )
