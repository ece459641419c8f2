"""Labels for the sexes."""

import pandas as pd

from mortalis.readers.containers.grid import labels_of
from mortalis.readers.tables.table import Table, without_marks
from mortalis.readers.vocabulary.lexicon import is_unknown, languages_of
from mortalis.readers.vocabulary.sexes import (
    PAIR,
    coded_sexes,
    is_both_sexes,
    is_sex,
    read_letters,
    sex_of,
)
from mortalis.readers.vocabulary.text import Unreadable, plain

_TELLING = ("columns.sex", "columns.age", "columns.year", "measures.deaths", "measures.population")


def read_sexes(
    table: Table, column: pd.Series, m_means: str | None = None, may_be_unknown: bool = False
) -> pd.Series:
    """`m_means` is for a layout that fixes what `M` stands for."""
    column = without_marks(column, is_sex)
    names = set(map(plain, labels_of(column)))
    spoken = languages_of(" ".join([*table.header[:50], *table.titles, *table.remarks]), *_TELLING)
    meant = read_letters({name for name in names if len(name) == 1 and is_sex(name)}, spoken)
    if not m_means and table.source.options.sex_m != "auto":
        m_means = table.source.options.sex_m
    if m_means:
        meant |= {"m": m_means, "v": min(PAIR - {m_means})}
    if any(map(str.isdigit, names)):
        meant |= _by_their_key(table)

    def parse(label: str) -> str:
        if sex := meant.get(plain(label)) or sex_of(label) or (is_both_sexes(label) and "total"):
            return sex
        if may_be_unknown and (is_unknown(label) or (plain(label) == "u" and len(names) > 2)):
            return "unknown"
        if is_sex(label):
            raise Unreadable(
                "languages differ on it, and M may be male or mujer. Say which in mortalis.yml:"
                " `input: {sex_m: male}` or `input: {sex_m: female}`."
            )
        raise Unreadable(
            "write female, male or total, or say what it means in mortalis.yml, like"
            " `input: {labels: {sex: {1: male, 2: female}}}`."
        )

    return table.parse(column, parse)


def _by_their_key(table: Table) -> dict[str, str]:
    for text in (*table.titles, *table.footnotes, *table.legend):
        if set((codes := coded_sexes(text)).values()) >= PAIR:
            table.source.note(
                "sex_from_text", f'Its codes for the sexes are taken from "{text[:100]}".'
            )
            return codes
    return {}
