"""Finds the labels whose counts are the sum of other labels', whatever they are called."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

_ROUNDED_TO = (1000, 100, 10, 5, 3, 1, 0.1, 0.01)
_PROOF_OF_ROUNDING = 8  # counts; so many are all multiples of 3 once in 6,500 tables
_TELLING = 20  # a cell that is this many times its rounding agrees by no chance
_AGREEING = 0.9  # of the telling cells; a slip in a few does not hide a total
_UNPLACED = 0.01  # of a total may be in none of its parts, as deaths of no known address are
_MOST_WHOLES, _MOST_SCATTERED = 400, 150  # labels; more would take minutes
_MOST_HIDDEN = 9


def rounding_of(counts: np.ndarray) -> float:
    """What all the counts are multiples of, as where an office rounds them to 3 or 5."""
    counts = counts[counts > 0]
    may_be_coarse = len(counts) >= _PROOF_OF_ROUNDING and counts.min() < counts.max()
    for unit in _ROUNDED_TO:
        multiples = (part / unit for part in (counts[:100], counts))
        if (unit <= 1 or may_be_coarse) and all(
            (np.abs(part - np.round(part)) < 1e-6).all() for part in multiples
        ):
            return unit
    return 0.001


def slack(rounding: float, parts: int | np.ndarray) -> float | np.ndarray:
    """Four standard errors of a total less its parts, if each is rounded up or down at random."""
    return 1.65 * rounding * np.sqrt(parts + 1)


@dataclass(frozen=True)
class Counts:
    """By label and cell. A cell that a label has no row for is zero, and a hidden one is NaN."""

    values: np.ndarray
    measures: np.ndarray  # of each cell; a total must be one in each of them

    def adds_up(self, whole: int, parts: list[int], times: int = 1) -> bool:
        """No measure gainsays it, and one proves it."""
        verdicts = []
        for measure in np.unique(self.measures):
            cells = (self.measures == measure) & ~np.isnan(self.values[whole])
            own, theirs = self.values[whole, cells], self.values[parts][:, cells]
            sizes = np.nan_to_num(theirs, nan=1).sum(axis=1)
            if own.any() and sizes.any():  # either side may have only deaths, or only people
                rounding = rounding_of(np.concatenate([own, theirs[:50].ravel()]))
                verdicts.append((sizes > 0).sum() > 1 and _agree(times * own, theirs, rounding))
        return True in verdicts and False not in verdicts


def _agree(whole: np.ndarray, parts: np.ndarray, rounding: float) -> bool | None:
    """None if rounding, or hidden counts, leave it open."""
    gap, hidden = whole - np.nansum(parts, axis=0), _MOST_HIDDEN * np.isnan(parts).sum(axis=0)
    if np.abs(gap).max() < 1e-6:
        return bool((whole > 0).sum() >= 2 and whole.sum() >= 10) or None
    room = float(slack(rounding, 2 * len(parts)))  # a cell may be the sum of two sexes
    agrees = (gap >= -room) & (gap <= room + hidden + _UNPLACED * whole)
    is_telling = whole > _TELLING * room / 2
    if is_telling.sum() >= 3:
        return bool(min(agrees.mean(), agrees[is_telling].mean()) >= _AGREEING)
    room *= np.sqrt(len(gap))  # small counts tell only together
    if not (agrees.all() and -room <= gap.sum() <= room + hidden.sum()):
        return False
    return True if whole.sum() > _TELLING * room / 2 else None if rounding > 1 else False


def find_wholes(counts: Counts, may_be_whole: np.ndarray) -> dict[int, list[int]]:
    """Each label that is a sum, with its parts, the smallest first.

    A label is a part of two only where a sum cuts across the others; that sum is a part of none.
    """
    sizes = np.nansum(counts.values, axis=1)
    by_size = [int(at) for at in np.argsort(sizes, kind="stable") if may_be_whole[at]]
    is_free, wholes = np.ones(len(sizes), dtype=bool), {}
    for whole in by_size[-_MOST_WHOLES:]:
        others = np.flatnonzero(is_free & (sizes < sizes[whole]))
        if parts := parts_of(counts, whole, others, is_last=whole == by_size[-1]):
            wholes[whole] = parts
            is_free[parts] = False
        elif wholes:
            finest = np.setdiff1d(np.flatnonzero(sizes < sizes[whole]), list(wholes))
            if parts := parts_of(counts, whole, finest, is_last=False):
                wholes[whole], is_free[whole] = parts, False
    return wholes


def parts_of(counts: Counts, whole: int, others: np.ndarray, is_last: bool = True) -> list[int]:
    """Those of `others` that sum to the label; none if there are no such."""
    if len(others) < 2:
        return []
    if is_last:
        # Beside subtotals that were not found, every count is there two or three times.
        times = round(np.nansum(counts.values[others]) / np.nansum(counts.values[whole]))
        if counts.adds_up(whole, others.tolist(), times if times in (2, 3) else 1) and (
            times == 1 or _is_exact(counts, whole, others, times)
        ):
            return others.tolist()
    for parts in (*_runs(counts, whole, others), *_scattered(counts, whole, others)):
        is_exact = _is_exact(counts, whole, np.array(parts))
        if is_exact and _differ_in_shape(counts.values[parts]) and counts.adds_up(whole, parts):
            return parts
    return []


def _differ_in_shape(parts: np.ndarray) -> bool:
    """Among multiples of one pattern, as in modelled data, many are sums of others by chance."""
    parts = np.nan_to_num(parts)
    return not np.allclose(np.outer(parts.sum(axis=1), parts.sum(axis=0)) / parts.sum(), parts)


def _is_exact(counts: Counts, whole: int, parts: np.ndarray, times: int = 1) -> bool:
    """Among so many choices of parts, some would come close by chance."""
    own, theirs = counts.values[whole], counts.values[parts]
    cells = ~np.isnan(own) & np.isin(counts.measures, counts.measures[own > 0])
    gap = (times * own - np.nansum(theirs, axis=0))[cells]
    hidden = _MOST_HIDDEN * np.isnan(theirs).sum(axis=0)[cells]
    room = np.zeros(len(gap))
    for measure in np.unique(counts.measures[cells]):
        rounding = rounding_of(counts.values[:200, counts.measures == measure].ravel())
        is_rounded = rounding != 1  # whole numbers of people and deaths sum exactly
        room[counts.measures[cells] == measure] = slack(rounding, 2 * len(parts)) * is_rounded
    return bool(((gap >= -room - 1e-6) & (gap <= room + hidden + 1e-6)).all())


def _runs(counts: Counts, whole: int, others: np.ndarray) -> Iterator[list[int]]:
    """Parts that follow one another in the file, as nearly all do."""
    own = counts.values[whole]
    cells = np.argsort(np.nan_to_num(own))[-3:]
    if len(cells) < 2 or not (own[cells] > 0).all():
        return
    sums = np.vstack([np.zeros(len(cells)), np.nan_to_num(counts.values[:, cells][others])])
    sums = sums.cumsum(axis=0)
    starts = np.arange(len(others))
    above = np.searchsorted(sums[:, -1], sums[starts, -1] + own[cells[-1]], side="right")
    ends = np.minimum(np.concatenate([above - 1, above]), len(others))
    starts = np.tile(starts, 2)
    misses = np.abs(sums[ends] - sums[starts] - own[cells]).sum(axis=1) / own[cells].sum()
    for at in np.argsort(misses, kind="stable")[:3]:
        if misses[at] < 0.05 and ends[at] - starts[at] > 1:
            yield others[starts[at] : ends[at]].tolist()


def _scattered(counts: Counts, whole: int, others: np.ndarray) -> Iterator[list[int]]:
    """Parts in any order: the best mix of the others then has each once, or not at all."""
    if len(counts.values) > _MOST_SCATTERED:
        return
    from scipy.optimize import nnls

    own = counts.values[whole]
    cells = ~np.isnan(own) & np.isin(counts.measures, counts.measures[own > 0])
    scale = np.sqrt(own[cells] + 1)
    theirs = np.nan_to_num(counts.values[others][:, cells]) / scale
    try:
        weights, _ = nnls(theirs.T, own[cells] / scale)
    except RuntimeError:  # it did not settle
        return
    if (weights > 0.5).sum() > 1:
        yield others[weights > 0.5].tolist()
