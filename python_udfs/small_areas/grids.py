"""Puts the places of a pool on the same age groups."""

import numpy as np

from python_udfs.arrays import Floats, Integers

_OPEN_DECAY = 0.15  # how fast an open group's people thin out, by year of age


def on_usual_grid(
    places: Integers, ages: Integers, *counts: Floats
) -> tuple[Integers, Integers, list[Floats]]:
    """From cells in any order: the places, the ages that most have, and each count by both.

    A common grid would let one place with a low open group coarsen all the others.
    """
    places, row = np.unique(places, return_inverse=True)
    ages, column = np.unique(ages, return_inverse=True)
    cells = np.full((len(counts), len(places), len(ages)), np.nan)
    cells[:, row, column] = counts
    has_age = ~np.isnan(cells[0])
    grid_keys = np.packbits(has_age, axis=1).view(f"V{(len(ages) + 7) // 8}").ravel()
    _, examples, grid, users = np.unique(
        grid_keys, return_index=True, return_inverse=True, return_counts=True
    )
    grids = has_age[examples]
    usual = np.lexsort((grids.sum(axis=1), users))[-1]
    pool_ages = ages[grids[usual]]
    tables = [table[:, grids[usual]] for table in cells]
    for table, given in zip(tables, cells, strict=True):
        pooled = table[grid == usual].sum(axis=0)
        for other in set(range(len(grids))) - {usual}:
            own = given[grid == other][:, grids[other]]
            table[grid == other] = _regrouped(own, ages[grids[other]], pool_ages, pooled)
    return places, pool_ages, tables


def _regrouped(counts: Floats, ages: Integers, pool_ages: Integers, pool_counts: Floats) -> Floats:
    """A group that spans several of the pool's is shared among them as the pool's counts are.

    Ages below the pool's first are left out.
    """
    years = np.arange(pool_ages[0], max(ages[-1], pool_ages[-1]) + 30)
    pool_group = np.searchsorted(pool_ages, years, side="right") - 1
    within = np.exp(-_OPEN_DECAY * np.maximum(years - pool_ages[-1], 0))
    weights = within * ((pool_counts + 1e-9) / np.bincount(pool_group, within))[pool_group]
    own_group = np.searchsorted(ages, years, side="right") - 1
    shares = np.zeros((len(ages), len(pool_ages)))
    is_given = own_group >= 0
    np.add.at(shares, (own_group[is_given], pool_group[is_given]), weights[is_given])
    totals = shares.sum(axis=1, keepdims=True)
    return counts @ (shares / np.where(totals > 0, totals, 1))
