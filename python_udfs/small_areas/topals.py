"""TOPALS (de Beer, 2012; Gonzaga and Schmertmann, 2016), fitted to many places at once.

A place's log rates are a reference's, plus a broken line in age, plus a small departure at each
age, with which a large place keeps its own rates. Both have a normal prior; deaths are Poisson.

Arrays are places by age groups, or by knots.
"""

from typing import NamedTuple

import numpy as np

from python_udfs.arrays import Floats

KNOTS = np.array([0, 20, 40, 60, 80, 100])


class Prior(NamedTuple):
    mean: Floats  # of the line's heights at the knots
    covariance: Floats
    age_variance: float  # of the departure at one age


class Evidence(NamedTuple):
    """The likelihood of the heights h near a fit: exp(score·h − h·information·h / 2)."""

    score: Floats
    information: Floats


class Fit(NamedTuple):
    offsets: Floats  # ln m less the reference's
    heights: Floats
    covariance: Floats  # of the heights
    smoothness: Floats  # by age: 1 where the rate follows the line, and 0 where it is the place's


def broken_line(ages: Floats) -> Floats:
    """Ages by knots."""
    return np.stack([np.interp(ages, KNOTS, one) for one in np.eye(len(KNOTS))], axis=1)


def correlated(by: float) -> Floats:
    """The correlations of the knots' heights, if those thirty years apart have this one."""
    return by ** (np.abs(KNOTS[:, None] - KNOTS) / 30)


def fit_topals(deaths: Floats, expected: Floats, basis: Floats, prior: Prior) -> Fit:
    """The posterior mode, by Newton's method. `expected` are deaths at the reference's rates."""
    precision = np.linalg.inv(prior.covariance)
    offsets = prior.mean @ basis.T
    offsets = offsets + np.log((deaths + 50) / (expected * np.exp(offsets) + 50))
    heights = np.zeros((len(deaths), len(KNOTS)))
    covariance = np.zeros((len(deaths), len(KNOTS), len(KNOTS)))
    smoothness = np.ones(deaths.shape)
    moving = np.arange(len(deaths))
    for _ in range(30):
        before = offsets[moving]
        pull, weights, smoothness[moving] = _linearised(
            deaths[moving], expected[moving], before, prior.age_variance
        )
        evidence = _on_knots(pull, weights, basis)
        covariance[moving] = np.linalg.inv(evidence.information + precision)
        heights[moving] = np.einsum(
            "pij,pj->pi", covariance[moving], evidence.score + precision @ prior.mean
        )
        line = heights[moving] @ basis.T
        step = line + prior.age_variance * (pull - weights * line) - before
        offsets[moving] = before + np.clip(step, -1, 1)
        # The error left is about half the square of the last step.
        if not len(moving := moving[np.abs(step).max(axis=1) > 0.05]):
            break
    return Fit(offsets, heights, covariance, smoothness)


def weigh_evidence(
    deaths: Floats, expected: Floats, basis: Floats, offsets: Floats, age_variance: float
) -> Evidence:
    pull, weights, _ = _linearised(deaths, expected, offsets, age_variance)
    return _on_knots(pull, weights, basis)


def _linearised(
    deaths: Floats, expected: Floats, offsets: Floats, age_variance: float
) -> tuple[Floats, Floats, Floats]:
    """Each age as a normal observation of the line: its value times its weight, and its weight."""
    fitted = expected * np.exp(offsets)
    smoothness = 1 / (1 + age_variance * fitted)
    return smoothness * (fitted * (offsets - 1) + deaths), smoothness * fitted, smoothness


def _on_knots(pull: Floats, weights: Floats, basis: Floats) -> Evidence:
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    return Evidence(pull @ basis, (weights @ products).reshape(-1, len(KNOTS), len(KNOTS)))
