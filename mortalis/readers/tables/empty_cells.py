"""Tells the empty cells that are zeros from those that are missing."""

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import run_numbers

_SERIES = ("geo", "sex", "year", "date", "cause_label")
_ROUNDING = 1e-6  # of floats, not of counts


def sort_empty_cells(
    rows: pd.DataFrame, said_zero: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which empty counts are zero, which are hidden, and which groups have an empty one within.

    A count is zero if the other ages make up the stated total. With no total, it is zero if its
    office says so. It is hidden if it is a gap in a series that has other ages. An empty group that
    overlaps a filled one, as `85+` does `90`, is neither.
    """
    values = rows["value"].to_numpy(float)
    is_empty, is_total = np.isnan(values), (rows["age_role"] == "total").to_numpy()
    zeros, hidden, holders = np.zeros((3, len(rows)), dtype=bool)
    by_cohort = "cohort" in rows and rows["cohort"].notna().any()
    if by_cohort or "age" not in rows or not is_empty.any():
        return zeros, hidden, holders
    series = run_numbers([rows[name] for name in _SERIES if name in rows], rows.index)
    is_unknown = (rows["age_role"] == "unknown").to_numpy()
    count = series.max() + 1
    total, unknown = np.full(count, np.nan), np.zeros(count)
    np.fmax.at(total, series[is_total], values[is_total])
    np.fmax.at(unknown, series[is_unknown], values[is_unknown])

    is_group = np.asarray(~(is_total | is_unknown))
    groups = rows[is_group]
    group = run_numbers([groups["age"], groups["age_width"]], groups.index)
    spans = groups.iloc[np.unique(group, return_index=True)[1]]
    start = spans["age"].to_numpy(float)
    end = start + spans["age_width"].fillna(np.inf).to_numpy(float)
    counts = np.full((count, len(spans)), np.nan)
    np.fmax.at(counts, (series[is_group], group), values[is_group])

    zero_cells, gaps = _outside_the_total(counts, total - unknown, start, end)
    is_zero, is_gap = zero_cells[series[is_group], group], gaps[series[is_group], group]
    has_counts = np.isfinite(counts).sum(axis=1)[series[is_group]] > 0
    if said_zero is not None:
        is_zero |= said_zero[is_group] & is_gap & has_counts & np.isnan(total)[series[is_group]]
    zeros[is_group] = is_zero
    hidden[is_group] = is_gap & ~is_zero & (has_counts | ("cause" in rows))
    blanks = np.zeros(counts.shape, dtype=np.float32)
    blanks[series[is_group], group] = is_empty[is_group]
    lies_within = ((start[:, None] >= start) & (end[:, None] <= end)).astype(np.float32)
    holders[is_group] = (blanks @ lies_within > 0)[series[is_group], group] & ~is_empty[is_group]
    return zeros, hidden, holders


def _outside_the_total(
    counts: np.ndarray, total: np.ndarray, start: np.ndarray, end: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The proven zeros, and all the gaps, in `counts` by series and by group of ages."""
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
    return is_zero, ~is_given & ~any_of(is_given, overlaps)
