"""Columns beyond ours, such as nationality. One that splits a cell in parts is never ignored."""

import re

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import as_column, labels_of, rows_where, run_numbers
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.periods import NOT_BY_WEEK
from mortalis.readers.vocabulary.text import TOTALS, is_total, plain

DIMENSIONS = ("geo", "sex", "year", "date", "age", "cohort", "cause")
_PLACE_LEVELS = [
    re.compile(names)
    for names in (
        "country|pais|(total )?nacional|national( total)?",
        "region?|ccaa|comuni[dt]a[dt](es)?( y ciudades)?( autonomas?)?|autonomous communit.*",
        "provinc(e|ia)s?",
        "islas?|islands?",
        "municipi|municipios?|municipality|municipalities",
        "secciones|sections",
        "geo|place",
    )
]
_WEEKS = re.compile(r"(iso )?(week|semana|setmana)\b.*")
_MONTHS = re.compile(r"(month|mes|quarter|trimestre)\b.*")


def as_set_by_user(table: Table) -> Table:
    """With the rows that `input.keep` asks for, and the names that `input.columns` gives."""
    options = table.source.options
    if not (options.keep or options.columns):
        return table
    keep = {plain(name): label for name, label in options.keep.items()}
    for position, name in enumerate(table.header):
        if (label := keep.get(plain(name))) is not None:
            column = table.cells[position]
            rows = rows_where(column, lambda text: plain(text) == plain(label))
            if not rows.any():
                cause = f'input.keep asks for "{label}", but "{name}" has {_some(column)}.'
                raise table.error(table.header_line, cause)
            table.source.note(
                "kept_by_setting", f"As the settings ask, only {name}: {label} is used."
            )
            table = table.where(rows)
    ours = {plain(theirs): name for theirs, name in options.columns.items()}
    columns = [(ours.get(plain(name), name), column) for name, column in table.columns()]
    kept = [(name, column) for name, column in columns if name != "ignore"]
    if not kept:
        raise table.error(table.header_line, "the settings ignore all of its columns.")
    return table.with_columns(kept)


def with_one_place(table: Table) -> Table:
    """Of columns such as country, region and province, each row's finest is its place."""
    levels = {
        at: level
        for at, name in enumerate(table.header[:50])
        for level, names in enumerate(_PLACE_LEVELS)
        if names.fullmatch(plain(name))
    }
    if len(levels) < 2 or len(set(levels.values())) < len(levels):
        return table
    widest, *finer = sorted(levels, key=levels.__getitem__)
    place = table.cells[widest]
    for column in (table.cells[at] for at in finer):
        is_given = rows_where(column, lambda label: label and plain(label) not in TOTALS)
        pairs = pd.DataFrame({"part": column, "whole": place})[is_given].drop_duplicates()
        if not pairs["part"].is_unique:  # two dimensions, and not one within the other
            return table
        codes = np.where(
            is_given, column.cat.codes.astype(int) + len(place.cat.categories), place.cat.codes
        )
        texts = [*place.cat.categories, *column.cat.categories]
        place = pd.Series(as_column(texts, codes), index=place.index)
    columns = table.columns()
    columns[widest] = ("geo", place)
    return table.with_columns([column for at, column in enumerate(columns) if at not in finer])


def summed_columns(table: Table) -> list[str]:
    wanted = set(map(plain, table.source.options.sum_over))
    return [name for name in table.header if plain(name) in wanted]


def whole_population(table: Table, used: set[int], keys: tuple[int, ...] = ()) -> Table:
    """Narrows each other dimension to its total. `keys` tell rows apart, as our dimensions do."""
    others = [at for at, name in enumerate(table.header) if at not in used and name]
    summed = [at for at in others if table.header[at] in summed_columns(table)]
    keys = (*keys, *(table.roles[role] for role in DIMENSIONS if role in table.roles))
    for position in set(range(len(table.header))) - set(keys):
        _refuse_parts_of_years(table, position, position in summed)
    varying = [at for at in others if len(labels_of(table.cells[at])) > 1]
    while varying:
        runs = run_numbers([table.cells[at] for at in keys], table.cells.index)
        count = runs.max(initial=-1) + 1
        if count == len(runs):
            break
        rows = pd.Series(runs, index=table.cells.index)
        splitting = [
            at for at in varying if run_numbers([rows, table.cells[at]], rows.index).max() >= count
        ]
        with_total = [at for at in splitting if len(_totals(table.cells[at])) == 1]
        if with_total:
            table = _only_total(table, with_total[0])
            used = used | {with_total[0]}
        elif parts := [at for at in splitting if at in summed]:
            keys, used = (*keys, *parts), used | set(parts)
        elif splitting:
            _refuse_dimension(table, min(splitting, key=lambda at: table.cells[at].nunique()))
        else:
            break
        varying = [at for at in varying if at not in used]
    if any(at in used for at in summed):  # a row that is given twice must not be added twice
        table = table.where(~table.cells.duplicated())
    table.note_unused(used)
    return table


def _totals(column: pd.Series) -> list[str]:
    labels = set(labels_of(column))
    exact = [label for label in labels if plain(label) == "total"]
    return exact or [label for label in labels if is_total(label)]


def _only_total(table: Table, position: int) -> Table:
    [total] = _totals(table.cells[position])
    table.source.note("total_used", f'Of "{table.header[position]}", only "{total}" is used.')
    return table.where(rows_where(table.cells[position], total.__eq__))


def _refuse_parts_of_years(table: Table, position: int, is_summed: bool) -> None:
    name = table.header[position]
    by_week, by_month = (form.fullmatch(plain(name)) for form in (_WEEKS, _MONTHS))
    if not (by_week or by_month) or is_summed or _totals(table.cells[position]):
        return
    if by_week:
        raise table.error(table.header_line, f"{NOT_BY_WEEK} Give yearly counts.")
    if {"deaths", "exposure"} & set(table.roles) or "population" not in table.roles:
        raise table.error(
            table.header_line,
            f'this table is by "{name}", and a life table needs whole years. If every year is'
            f' complete, set `input: {{sum_over: ["{name}"]}}` in mortalis.yml.',
        )


def _refuse_dimension(table: Table, position: int) -> None:
    name, column = table.header[position], table.cells[position]
    raise table.error(
        table.header_line,
        f'this table is also by "{name}" ({_some(column)}), with no total. In mortalis.yml, choose'
        f' one with `input: {{keep: {{"{name}": "{labels_of(column)[0][:60]}"}}}}`, add them up'
        f' with `input: {{sum_over: ["{name}"]}}`, or say what it is with'
        f' `input: {{columns: {{"{name}": geo}}}}`.',
    )


def _some(column: pd.Series) -> str:
    labels = labels_of(column)
    return ", ".join(label[:60] for label in labels[:3]) + (", ..." if labels[3:] else "")
