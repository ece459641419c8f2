"""Labels for the sexes."""

import pandas as pd

from mortalis.readers.containers.grid import labels_of
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.sexes import _SEXES
from mortalis.readers.vocabulary.text import Unreadable, plain


def read_sexes(table: Table, column: pd.Series, m_means: str | None = None) -> pd.Series:
    """`m_means` is for a layout that fixes what `M` stands for."""
    letters = {_SEXES.get(word) for word in map(plain, labels_of(column)) if len(word) == 1}
    setting = table.source.options.sex_m
    if not m_means and setting != "auto":
        m_means = setting
    if not m_means and len(others := {"female", "male"} - letters) == 1:
        m_means = others.pop()

    def parse(label: str) -> str:
        if sex := m_means if plain(label) == "m" else _SEXES.get(plain(label)):
            return sex
        if plain(label) == "m":
            raise Unreadable(
                "that may be male or mujer. Say which in mortalis.yml: `input: {sex_m: male}`"
                " or `input: {sex_m: female}`."
            )
        raise Unreadable(
            "write female, male or total, or say what it means in mortalis.yml, like"
            " `input: {labels: {sex: {1: male, 2: female}}}`."
        )

    return table.parse(column, parse)
