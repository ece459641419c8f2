"""Tells the empty cells that are zeros from those that are missing."""

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import run_numbers

_SERIES = ("geo", "sex", "year", "date", "cause_label")
_ROUNDING = 1e-6  # of floats, not of counts


def proven_zeros(rows: pd.DataFrame) -> np.ndarray:
    """Which counts are empty in a series whose other ages already make up its stated total.

    An empty group that overlaps a filled one, as `85+` does `90`, is only not given.
    """
    values = rows["value"].to_numpy(float)
    is_empty, is_total = np.isnan(values), (rows["age_role"] == "total").to_numpy()
    zeros = np.zeros(len(rows), dtype=bool)
    by_cohort = "cohort" in rows and rows["cohort"].notna().any()
    if by_cohort or "age" not in rows or not (is_empty.any() and is_total.any()):
        return zeros
    series = run_numbers([rows[name] for name in _SERIES if name in rows], rows.index)
    is_unknown = (rows["age_role"] == "unknown").to_numpy()
    count = series.max() + 1
    total, unknown = np.full(count, np.nan), np.zeros(count)
    np.fmax.at(total, series[is_total], values[is_total])
    np.fmax.at(unknown, series[is_unknown], values[is_unknown])

    is_group = ~(is_total | is_unknown)
    groups = rows[is_group]
    group = run_numbers([groups["age"], groups["age_width"]], groups.index)
    spans = groups.iloc[np.unique(group, return_index=True)[1]]
    start = spans["age"].to_numpy(float)
    end = start + spans["age_width"].fillna(np.inf).to_numpy(float)
    counts = np.full((count, len(spans)), np.nan)
    np.fmax.at(counts, (series[is_group], group), values[is_group])

    is_zero = _outside_the_total(counts, total - unknown, start, end)
    zeros[is_group] = is_zero[series[is_group], group]
    return zeros


def _outside_the_total(
    counts: np.ndarray, total: np.ndarray, start: np.ndarray, end: np.ndarray
) -> np.ndarray:
    """`counts` has a row for each series, and a column for each group of ages."""
    others = ~np.eye(len(start), dtype=bool)
    overlaps = (start[:, None] < end) & (start < end[:, None]) & others
    lies_within = (start[:, None] >= start) & (end[:, None] <= end) & others

    def any_of(groups: np.ndarray, related: np.ndarray) -> np.ndarray:
        return groups.astype(np.float32) @ related.astype(np.float32) > 0

    is_given = ~np.isnan(counts)
    is_zero = np.zeros_like(is_given)
    finest = is_given & ~any_of(is_given, lies_within)
    widest = is_given & ~any_of(is_given, lies_within.T)
    for parts in (finest, widest):
        touched = any_of(parts, overlaps)
        adds_up = np.abs(np.where(parts, counts, 0).sum(axis=1) - total) < _ROUNDING
        adds_up &= ~(parts & touched).any(axis=1)
        is_zero |= adds_up[:, None] & ~is_given & ~touched
    return is_zero
