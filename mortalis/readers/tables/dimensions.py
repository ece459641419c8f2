"""Columns beyond ours, such as nationality. One that splits a cell in parts is never ignored."""

from dataclasses import replace

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import labels_of, rows_where, run_numbers
from mortalis.readers.tables.table import Table, quoted
from mortalis.readers.vocabulary.lexicon import is_total, mentioned, starts_with, words
from mortalis.readers.vocabulary.measures import DIMENSIONS
from mortalis.readers.vocabulary.numbers import is_number
from mortalis.readers.vocabulary.periods import NOT_BY_WEEK
from mortalis.readers.vocabulary.text import plain


def as_set_by_user(table: Table) -> Table:
    """With the rows that `input.keep` asks for, and the names that `input.columns` gives."""
    options = table.source.options
    if not (options.keep or options.columns):
        return table
    ours = {plain(theirs): name for theirs, name in options.columns.items()}
    keep = {ours.get(plain(name)) or plain(name): label for name, label in options.keep.items()}
    for position, name in enumerate(table.header):
        if (label := keep.get(ours.get(plain(name)) or plain(name))) is not None:
            column = table.cells[position]
            rows = rows_where(column, lambda text: plain(text) == plain(label))
            if not rows.any():
                cause = f'input.keep asks for "{label}", but "{name}" has {_some(column)}.'
                raise table.error(table.header_line, cause)
            table.source.note(
                "kept_by_setting", f"As the settings ask, only {name}: {label} is used."
            )
            table = table.keeping(rows, "left_out", f'input.keep asks for another "{name}"')
    header = [
        name if name in ours.values() else ours.get(plain(name), name) for name in table.header
    ]
    if set(header) == {"ignore"}:
        raise table.error(table.header_line, "the settings ignore all of its columns.")
    return replace(table, header=header).without(
        [at for at, name in enumerate(header) if name == "ignore"]
    )


def summed_columns(table: Table) -> list[str]:
    wanted = set(map(plain, [*table.source.options.sum_over, *table.summable]))
    return [name for name in table.header if plain(name) in wanted] if wanted else []


def whole_population(table: Table, used: set[int], keys: tuple[int, ...] = ()) -> Table:
    """Narrows each other dimension to its total. `keys` tell rows apart, as our dimensions do."""
    others = [at for at, name in enumerate(table.header) if at not in used and name]
    summed = {at for name in summed_columns(table) for at in others if table.header[at] == name}
    keys = (*keys, *(table.roles[role] for role in DIMENSIONS if role in table.roles))
    for position in set(others) - set(keys):
        _refuse_parts_of_years(table, position, position in summed)
    while others:
        runs = run_numbers([table.cells[at] for at in keys], table.cells.index)
        firsts = np.unique(runs, return_index=True)[1]
        if len(firsts) == len(runs):
            break
        codes = ((at, table.cells[at].array.codes) for at in others)
        splitting = [
            at
            for at, own in codes
            if (own != own[firsts][runs]).any() and not _is_figures(table, at)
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
        others = [at for at in splitting if at not in used]
    if summed & set(keys):  # a row that is given twice must not be added twice
        table = table.keeping(~table.cells.duplicated(), "repeated", "given before")
    table.note_unused([at for at in range(len(table.header)) if at not in used])
    return table


def _is_figures(table: Table, position: int) -> bool:
    """A rate beside the counts differs wherever they do, and is no dimension."""
    is_named = mentioned("titles.not_counts", table.header[position])
    return bool(is_named) and any(map(is_number, labels_of(table.cells[position])[:20]))


def _totals(column: pd.Series) -> list[str]:
    labels = set(labels_of(column))
    exact = [label for label in labels if plain(label) in words("labels.total")]
    return exact or [label for label in labels if is_total(label)]


def _only_total(table: Table, position: int) -> Table:
    [total] = _totals(table.cells[position])
    table.source.note("total_used", f'Of "{table.header[position]}", only "{total}" is used.')
    reason = f'a part by "{table.header[position]}", of which the total is used'
    return table.keeping(rows_where(table.cells[position], total.__eq__), "superseded", reason)


def _refuse_parts_of_years(table: Table, position: int, is_summed: bool) -> None:
    name = table.header[position]
    by_week = starts_with("in_columns.week", name)
    by_month = starts_with("in_columns.month", name) or starts_with("in_columns.quarter", name)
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
    name, column = quoted(table.header[position]), table.cells[position]
    raise table.error(
        table.header_line,
        f"this table is also by {name} ({_some(column)}), with no total. In mortalis.yml, choose"
        f" one with `input: {{keep: {{{name}: {quoted(labels_of(column)[0][:200])}}}}}`, add them"
        f" up with `input: {{sum_over: [{name}]}}`, or say what it is with"
        f" `input: {{columns: {{{name}: geo}}}}`.",
    )


def _some(column: pd.Series) -> str:
    labels = labels_of(column)
    return ", ".join(label[:60] for label in labels[:3]) + (", ..." if labels[3:] else "")
