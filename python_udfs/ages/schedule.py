"""Rates above an open age that have a given life expectancy.

Arrays are populations by single ages, from the open age to 110 and over. The hazard is constant
within each age.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from python_udfs.ages.closure import Closure
from python_udfs.ages.standard import standard_mx
from python_udfs.arrays import Floats, Integers

_TILTS = (-0.1, 0.1)  # from a rate that no longer rises to one that rises twice as fast as usual


class OldAges(NamedTuple):
    """By group; the last is open."""

    mx: Floats
    ax: Floats
    ex_variance: Floats  # what a group adds to the variance of its own e
    person_years: Floats  # for one person at the open age


def old_age_rates(open_age: int, closure: Closure) -> Floats:
    """The standard's logits, moved to go on from the rate below and tilted to give e.

    What no plausible tilt can give is left to a factor on all the rates.
    """
    standard = standard_mx()
    below = logit(np.minimum(closure.mx_below, 0.9)) - logit(
        standard[open_age - 5 : open_age].mean()
    )
    logits = logit(standard[open_age:]) + below[:, None]
    years = np.arange(logits.shape[1]) + 3.0  # from the middle of the five years below
    tilt = np.zeros(len(logits))
    for _ in range(4):
        mx = expit(logits + tilt[:, None] * years)
        step = _step_to(closure.ex, mx, (1 - mx) * years)
        tilt = np.clip(tilt + np.clip(step, -0.03, 0.03), *_TILTS)
    mx = expit(logits + tilt[:, None] * years)
    unsettled = np.arange(len(mx))
    for _ in range(50):
        step = np.clip(_step_to(closure.ex[unsettled], mx[unsettled], 1.0), -1, 1)
        mx[unsettled] *= np.exp(step)[:, None]
        if not len(unsettled := unsettled[np.abs(step) > 1e-6]):
            break
    return mx


def in_groups(mx: Floats, starts: Integers, error: Floats) -> OldAges:
    """`starts` are the groups' first ages, less the open age; `error` is that of its ln e."""
    lx, person_years = _survival(mx)
    person_years, lx = np.add.reduceat(person_years, starts, axis=1), lx[:, starts]
    next_lx = np.pad(lx[:, 1:], ((0, 0), (0, 1)))
    dx = lx - next_lx
    ax = (person_years - np.append(np.diff(starts), 0) * next_lx) / dx

    # One doubt runs through all these ages. That of l·e is spread over them, so that it adds up
    # as Chiang's terms do. The further from the data, the less sure e is.
    errors = np.hypot(
        error[:, None] * np.minimum(1 + starts / 12, 2.5), np.minimum(0.004 * starts, 0.06)
    )
    variance = (_sum_from_age_up(person_years) * errors) ** 2
    variance[:, :-1] -= variance[:, 1:].copy()
    return OldAges(dx / person_years, ax, variance / lx**2, person_years)


def spread_exposure(groups: OldAges, starts: Integers, deaths: Floats, exposure: Floats) -> Floats:
    """An open group's exposure by age: that of the stable population that has its deaths."""
    growth = np.zeros((len(deaths), 1))
    for _ in range(12):
        shares = groups.person_years * np.exp(-growth * starts)
        shares /= shares.sum(axis=1, keepdims=True)
        rate = (shares * groups.mx).sum(axis=1)
        ageing = (shares * (groups.mx / rate[:, None] - 1)) @ starts
        step = np.log(rate * exposure / deaths) / np.maximum(ageing, 0.01)
        growth = np.clip(growth + np.clip(step, -0.05, 0.05)[:, None], -0.1, 0.3)
    spread: Floats = shares * exposure[:, None]
    return spread


def _survival(mx: Floats) -> tuple[Floats, Floats]:
    """l and L. Someone reaches the last age, however high the rates."""
    lx = np.ones(mx.shape)
    lx[:, 1:] = np.exp(-np.cumsum(np.minimum(mx[:, :-1], 5), axis=1))
    person_years = lx / mx
    person_years[:, :-1] -= lx[:, 1:] / mx[:, :-1]
    return lx, person_years


def _sum_from_age_up(amounts: Floats) -> Floats:
    return np.cumsum(amounts[:, ::-1], axis=1)[:, ::-1]


def _step_to(ex: Floats, mx: Floats, change: Floats | float) -> Floats:
    """Newton's step towards `ex`, in a parameter that moves ln m by `change`."""
    _, person_years = _survival(mx)
    above = _sum_from_age_up(person_years)
    loss = mx * (above - person_years / 2)
    loss[:, -1] = person_years[:, -1]
    step: Floats = np.log(above[:, 0] / ex) * above[:, 0] / (loss * change).sum(axis=1)
    return step
