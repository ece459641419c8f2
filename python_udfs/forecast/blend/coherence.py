"""Keeps forecasts in order. Each takes log rates, and the first of their years is the jump-off."""

import numpy as np

from python_udfs.arrays import Floats, Integers

GAP_KEPT = 0.25  # the least share of today's gap that remains
RISES_FROM_AGE, LEAST_RISE = 30, 0.005  # for each year of age


def kept_apart(gap: Floats) -> Floats:
    """A gap may widen, or narrow ever more slowly, but never closes."""
    first = gap[:, :1]
    room = np.maximum((1 - GAP_KEPT) * np.abs(first), 1e-12)
    narrowing = np.maximum((first - gap) * np.sign(first), 0)
    return gap + np.sign(first) * (narrowing - room * np.tanh(narrowing / room))


def sexes_in_order(log_rates: Floats, sexes: Integers) -> Floats:
    """`sexes` is place × (women, men, both): the rows of each, or -1."""
    women, men, both = sexes[(sexes[:, :2] >= 0).all(axis=1)].T
    ordered = log_rates.copy()
    gap = log_rates[men] - log_rates[women]
    correction = (kept_apart(gap) - gap) / 2
    ordered[men] += correction
    ordered[women] -= correction
    one, other = ordered[women[both >= 0]], ordered[men[both >= 0]]
    both = both[both >= 0]
    ordered[both] = log_rates[both].clip(np.minimum(one, other), np.maximum(one, other))
    return ordered


def rising_with_age(log_rates: Floats, ages: Floats) -> Floats:
    """Levels any dip in adult rates. A series that was above another stays so."""
    first = np.searchsorted(ages, RISES_FROM_AGE)
    flat = log_rates[..., first:] - LEAST_RISE * ages[first:]
    from_below = np.maximum.accumulate(flat, axis=-1)
    from_above = np.minimum.accumulate(flat[..., ::-1], axis=-1)[..., ::-1]
    levelled = (from_below + from_above) / 2 + LEAST_RISE * ages[first:]
    return np.concat([log_rates[..., :first], levelled], axis=-1)
