"""Gives each dimension of a long table our name for it, by its own name or by its labels."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import (
    as_column,
    labels_of,
    rewritten,
    rows_where,
    run_numbers,
)
from mortalis.readers.tables.table import VALUE, Table, quoted
from mortalis.readers.tables.values import UNNAMED
from mortalis.readers.vocabulary.ages import is_age
from mortalis.readers.vocabulary.compounds import parts_of
from mortalis.readers.vocabulary.icd import spans_of
from mortalis.readers.vocabulary.kinds import kind_of
from mortalis.readers.vocabulary.lexicon import mentioned
from mortalis.readers.vocabulary.measures import DIMENSIONS, MEASURES, is_code, is_weak
from mortalis.readers.vocabulary.periods import is_period
from mortalis.readers.vocabulary.places import level_of
from mortalis.readers.vocabulary.sexes import sex_of
from mortalis.readers.vocabulary.text import as_typed, plain, spaced

_MOST_UNKNOWN = 30  # columns whose labels are looked at
_KNOWS: dict[str, Callable[[str], object]] = {
    "age": is_age,
    "cause": spans_of,
    "geo": level_of,
    "sex": sex_of,
}


def with_named_dimensions(table: Table) -> Table:
    """Each of our names is given once."""
    table = _with_each_role_once(table)
    header, taken, remarks = list(table.header), set(table.roles), list(table.remarks)
    is_tidy = header[-1] != VALUE
    unknown = [at for at in table.others if header[at] != "measure"]
    # A name is better evidence than labels are.
    unknown = sorted(unknown[:_MOST_UNKNOWN], key=lambda at: not kind_of([], header[at]))
    for at in unknown:
        name, labels = header[at], labels_of(table.cells[at])
        is_unnamed = not name or name.startswith(UNNAMED)
        if is_tidy and not name and all(x.isdigit() for x in labels) and {"0", "1"} & set(labels):
            continue  # R and pandas number their rows
        if is_unnamed and _differ_by_sex_alone(labels):
            column = table.cells[at]
            sexes = [parts_of(label.strip()).sex for label in column.array.categories]
            table = table.with_column(at, rewritten(column, sexes))
            labels = labels_of(table.cells[at])
        kind = kind_of(labels, "" if is_unnamed else name)
        if is_tidy and (
            kind == "measure" or (not is_unnamed and not _is_needed(table, kind, labels))
        ):
            continue
        if kind and kind not in {*taken, *header} and not (kind == "year" and "date" in taken):
            header[at] = kind
            taken.add(kind)
            remarks += [] if is_unnamed or kind not in ("year", "age", "cause") else [name]
    return _with_codes_of_places(replace(table, header=header, remarks=remarks))


def _differ_by_sex_alone(labels: list[str]) -> bool:
    """As `Male residents` and `Female residents` do."""
    if not 1 < len(labels) <= 3:
        return False
    parts = [parts_of(label) for label in labels]
    return all(part.sex for part in parts) and len({p._replace(sex="") for p in parts}) == 1


def _is_needed(table: Table, kind: str | None, labels: list[str]) -> bool:
    """A tidy table may have columns of its own, such as the year of its source."""
    return kind in ("age", "sex") or len(labels) > 1


def _with_each_role_once(table: Table) -> Table:
    """A code beside its label is one dimension, and so are a country and its provinces."""
    header, dropped, not_ours = table.header, set(), set(table.not_ours)
    for role, found in table.candidates.items():
        if header[-1] == VALUE and role in (VALUE, *MEASURES):
            strong = [len(header) - 1]
        else:
            chosen = [
                at
                for at in found
                if header[at] == role and role in table.source.options.columns.values()
            ]
            strong = chosen[:1] or [at for at in found if not is_weak(header[at])] or found
        not_ours |= {header[at] for at in found} - {header[at] for at in strong}
        if len(strong) > 1 and role != VALUE:
            table, kept = _as_one(table, role, strong)
            dropped |= set(strong) - {kept}
    return replace(table, not_ours=frozenset(not_ours)).without(dropped)


def _as_one(table: Table, role: str, found: list[int]) -> tuple[Table, int]:
    if role == "geo" and (nested := _finest_places(table, found)) is not None:
        return table.with_column(found[0], nested), found[0]
    names = [table.header[at] for at in found]

    def merit(at: int) -> tuple[int, bool, bool, int]:
        labels = labels_of(table.cells[at])
        known = sum(bool(_KNOWS.get(role, is_period)(label)) for label in labels[:200])
        # Only in words is the last age sure to show that it is open.
        length = max(map(len, labels), default=0) if role == "age" else 0
        return len(labels), known * 2 > len(labels[:200]), not is_code(table.header[at]), length

    best = max(found, key=merit)
    is_pair = any(map(is_code, names)) or any(
        mentioned("in_columns.name", spaced(name)) for name in names
    )
    is_pair = is_pair or role == "geo" or len(set(map(plain, names))) == 1 or merit(best)[0] > 1
    if role not in DIMENSIONS or not is_pair or _count(table, found) > merit(best)[0]:
        raise table.error(
            table.header_line,
            f'"{names[0]}" and "{names[1]}" are both {role}. Keep one, or set'
            f" `input: {{columns: {{{quoted(names[1])}: ignore}}}}` in mortalis.yml.",
        )
    coded = [at for at in found if at != best and is_code(table.header[at])]
    return with_place_codes(table, best, coded[0]) if role == "geo" and coded else table, best


def with_place_codes(table: Table, names: int, codes: int) -> Table:
    pairs = table.cells[[names, codes]].drop_duplicates().itertuples(index=False)
    return replace(table, place_codes={as_typed(name): code.strip() for name, code in pairs})


def _with_codes_of_places(table: Table) -> Table:
    """A column such as `iso3` or `code`, with one label for each place."""
    if "geo" not in table.roles or table.place_codes:
        return table
    names = table.roles["geo"]
    for at in table.others[:_MOST_UNKNOWN]:
        is_of_codes = mentioned("in_columns.place_code", spaced(table.header[at]))
        if is_of_codes and _count(table, [names, at]) == _count(table, [names]):
            return with_place_codes(table, names, at)
    return table


def _count(table: Table, positions: list[int]) -> int:
    """Of the combinations of their labels."""
    return (
        int(run_numbers([table.cells[at] for at in positions], table.cells.index).max(initial=-1))
        + 1
    )


def _finest_places(table: Table, found: list[int]) -> pd.Series | None:
    """Where a row leaves its finer places blank or at their total, it is of the wider one."""
    given = {
        at: rows_where(table.cells[at], lambda label: label and plain(label) != "total")
        for at in found
    }
    if all(rows.all() for rows in given.values()):
        return None
    widest, *finer = sorted(found, key=lambda at: (-given[at].sum(), table.cells[at].nunique()))
    place = table.cells[widest]
    for at in finer:
        column = table.cells[at]
        pairs = pd.DataFrame({"part": column, "whole": place})[given[at]].drop_duplicates()
        if not pairs["part"].is_unique:  # two dimensions, and not one within the other
            return None
        codes = np.where(
            given[at], column.cat.codes.astype(int) + len(place.cat.categories), place.cat.codes
        )
        place = pd.Series(
            as_column([*place.cat.categories, *column.cat.categories], codes), index=place.index
        )
    return place
