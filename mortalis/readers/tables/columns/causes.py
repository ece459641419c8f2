"""Causes of death, gathered into the groups of the table `causes`."""

from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import labels_of, rows_where, run_numbers
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.causes import UNKNOWN, Cause, causes_of, is_remainder
from mortalis.readers.vocabulary.lexicon import starts_with

_ADDS_UP = 0.99
# A list of this many codes, in this many groups, is a tally of each code that occurred.
_MANY_CODES, _MANY_GROUPS = 30, 7


def read_causes(
    table: Table, column: pd.Series, deaths: pd.Series | None = None, is_complete: bool = False
) -> pd.DataFrame:
    """`cause`, null for one that lies within another; and the file's own `cause_label`.

    Codes count as their group if they cover it, or if the list `is_complete`, as `deaths` may show.
    """
    entries = causes_of(labels_of(column), " ".join([*table.header[:50], *table.remarks]))
    causes = table.parse(column, lambda label: entries[label].group)
    labels = table.parse(column, lambda label: entries[label].label)
    by_label = {entry.label: entry for entry in entries.values()}
    table.source.legend |= by_label
    coded = {label: e.spans for label, e in by_label.items() if e.spans and e.group != "all"}
    nestings = icd.nestings(coded)
    _refuse_overlaps(table, {k: coded[k] for k in coded.keys() - {part for part, _ in nestings}})
    if nestings:
        causes = causes.mask(_is_counted(table, labels, nestings))
        table.source.note(
            "causes_nested", "Causes listed within a chapter are counted through their chapter."
        )
    if (is_part := rows_where(column, partial(starts_with, "labels.of_which"))).any():
        causes = causes.mask(is_part)
        table.source.note("causes_nested", "A cause listed as `of which` is not counted again.")
    if UNKNOWN in by_label:
        _check_unknown(table, column, causes, labels, deaths)
    causes = causes.cat.set_categories(list(dict.fromkeys([*causes.cat.categories, "other"])))
    is_coded = any(e.may_be_part or _is_injury(e) for e in by_label.values())
    years = run_numbers([table.column("year")] if "year" in table.roles else [], column.index)
    for rows in pd.Series(years).groupby(years).indices.values() if is_coded else ():
        counted = rows[causes.iloc[rows].notna()]
        given = [by_label[label] for label in labels.iloc[counted].unique()]
        if any(e.group == "external" for e in given) and any(map(_is_injury, given)):
            table.source.note(
                "injuries_once",
                "Injuries count by their external cause, and not again by their nature.",
            )
            again = rows[labels.iloc[rows].isin([k for k, e in by_label.items() if _is_injury(e)])]
            causes.iloc[again] = labels.iloc[again] = None
        own = (
            None
            if deaths is None
            else deaths.iloc[rows].groupby(causes.iloc[rows], observed=True).sum()
        )
        if not (is_complete or has_every_death(given, own)) and (parts := _parts_of_groups(given)):
            table.source.note(
                "cause_is_part",
                "These causes are only part of their group, and count under `other`:"
                f" {', '.join(parts)[:300]}.",
            )
            causes.iloc[counted[labels.iloc[counted].isin(parts)]] = "other"
    return pd.DataFrame({"cause": causes, "cause_label": labels})


def _is_injury(cause: Cause) -> bool:
    return bool(cause.spans) and icd.is_nature_of_injury(cause.spans)


def has_every_death(given: list[Cause], deaths: pd.Series | None) -> bool:
    """Then a code that is not listed had no deaths."""
    if any(map(is_remainder, given)):
        return False
    single = [e for e in given if len(e.spans) == 1 and e.spans[0][1] - e.spans[0][0] < 100]
    is_tally = (
        len(single) >= max(_MANY_CODES, 0.8 * len(given))
        and len({e.group for e in single}) >= _MANY_GROUPS
    )
    if deaths is None or "all" not in deaths:
        return is_tally
    return bool(deaths.drop("all").sum() >= (0.9 if is_tally else _ADDS_UP) * deaths["all"])


def _parts_of_groups(given: list[Cause]) -> list[str]:
    parts = []
    for group in sorted({e.group for e in given if e.may_be_part}):
        own = [e for e in given if e.group == group]
        if not icd.covers([span for e in own for span in e.spans], group):
            parts += [e.label for e in own]
    return parts


def _check_unknown(
    table: Table, column: pd.Series, causes: pd.Series, labels: pd.Series, deaths: pd.Series | None
) -> None:
    """A blank may also mark the row of the total."""
    if deaths is not None:
        is_blank = rows_where(column, lambda label: not label)
        named = deaths[~is_blank & causes.notna() & (labels != "all")].sum()
        if 0 < named <= deaths[is_blank].sum():
            raise table.bad_cell(
                column,
                "",
                "it may be all causes, or none known. Say which in mortalis.yml, like `input:"
                ' {labels: {cause: {"": all}}}`, or `unknown`.',
            )
    table.source.note(
        "cause_unknown", "Deaths with a blank or unknown cause count in all causes, under `other`."
    )


def _refuse_overlaps(table: Table, widest: dict[str, icd.Spans]) -> None:
    spans = sorted(
        (span, label) for label, spans in widest.items() for span in spans if span[0] >= 0
    )
    for ((_, end), one), ((start, _), other) in pairwise(spans):
        if start <= end and one != other:
            cause = f"the causes {one} and {other} overlap, so they cannot be added. Keep one."
            raise table.error(table.header_line, cause)


def _is_counted(table: Table, labels: pd.Series, nestings: list[tuple[str, str]]) -> np.ndarray:
    """A file may have chapters for one year, and only their codes for another."""
    keys = [table.column(role) for role in ("geo", "sex", "year", "date") if role in table.roles]
    count, place = len(labels.cat.categories), labels.cat.categories.get_indexer
    cells = run_numbers(keys, labels.index) * count + labels.array.codes
    present = pd.unique(cells)
    parts, wholes = zip(*nestings, strict=True)
    pairs = pd.DataFrame({"part": place(list(parts)), "whole": place(list(wholes))})
    given = pd.DataFrame({"start": present - present % count, "part": present % count}).merge(pairs)
    counted = given[(given["start"] + given["whole"]).isin(present)]
    return pd.Series(cells).isin(counted["start"] + counted["part"]).to_numpy()
