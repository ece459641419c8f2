"""Counts the values that a reader does not pass on, so that each still has its fate."""

from typing import Literal

import pandas as pd

from mortalis.readers.containers.source import Source
from mortalis.readers.vocabulary.measures import COUNTS

Fate = Literal["used", "total", "repeated", "superseded", "left_out", "unused"]


def set_aside(source: Source, rows: pd.DataFrame, measure: str, fate: Fate, reason: str) -> None:
    """`rows` has `value`, and whichever of `geo`, `sex` and `year` say whose they are."""
    rows = rows[rows["value"].notna()]
    if rows.empty:
        return
    keys = [name for name in ("geo", "sex", "year") if name in rows]
    groups = rows.assign(measure=measure).groupby(["measure", *keys], observed=True, dropna=False)
    sums = groups["value"].agg(cells="size", amount="sum").reset_index()
    if measure.removeprefix("cause_") not in COUNTS:
        sums = sums.drop(columns="amount")
    source.set_aside.append(sums.assign(fate=fate, reason=reason))
