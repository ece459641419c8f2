"""Causes of death, gathered into the groups of the table `causes`."""

from itertools import pairwise

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import labels_of, run_numbers
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.causes import _entry, _in_ine_list
from mortalis.readers.vocabulary.text import Unreadable


def read_causes(table: Table, column: pd.Series) -> pd.DataFrame:
    """`cause`, null for one that a wider one already counts; and the file's own `cause_label`."""
    labels = labels_of(column)
    listed = [found for found in map(_in_ine_list, labels) if found]
    is_whole_list = len({found[1] for found in listed if not found[3]}) >= 99
    entries = {label: _entry(label, is_whole_list) for label in labels if label}

    def parse(label: str) -> str:
        if not label:
            raise Unreadable("every row needs a cause; write `all` for all causes.")
        return entries[label].cause

    causes = table.parse(column, parse)
    cause_labels = table.parse(column, lambda label: entries[label].label)
    coded = {e.label: e.spans for e in entries.values() if e.spans and e.cause != "all"}
    if nestings := _nestings(table, coded):
        causes = causes.mask(_is_counted(table, cause_labels, nestings))
        table.source.note(
            "causes_nested", "Causes listed within a chapter are counted through their chapter."
        )
    return pd.DataFrame({"cause": causes, "cause_label": cause_labels})


def _nestings(table: Table, coded: dict[str, icd.Spans]) -> list[tuple[str, str]]:
    """Each label with each wider one that holds it."""
    nestings, reaching = [], list[str]()
    for label in sorted(coded, key=lambda label: (coded[label][0][0], -coded[label][-1][1])):
        spans = coded[label]
        reaching = [other for other in reaching if coded[other][-1][1] >= spans[0][0]]
        for other in reaching:
            if coded[other] == spans:
                continue
            if icd.lies_within(spans, coded[other]):
                nestings.append((label, other))
            elif icd.lies_within(coded[other], spans):
                nestings.append((other, label))
        reaching.append(label)
    _refuse_overlaps(table, {k: coded[k] for k in coded.keys() - {part for part, _ in nestings}})
    return nestings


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
    cells = run_numbers(keys, labels.index) * count + labels.cat.codes.to_numpy()
    present = pd.unique(cells)
    parts, wholes = zip(*nestings, strict=True)
    pairs = pd.DataFrame({"part": place(list(parts)), "whole": place(list(wholes))})
    given = pd.DataFrame({"start": present - present % count, "part": present % count}).merge(pairs)
    counted = given[(given["start"] + given["whole"]).isin(present)]
    return pd.Series(cells).isin(counted["start"] + counted["part"]).to_numpy()
