"""How much places differ, learnt from the places themselves: empirical Bayes.

The prior's covariance is a spread times a shape. Both are averaged over their posterior, so that
a few hamlets, which cannot show that they differ, are not taken to be all alike.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from python_udfs.arrays import Floats, Integers
from python_udfs.small_areas.topals import (
    KNOTS,
    Evidence,
    Prior,
    correlated,
    fit_topals,
    weigh_evidence,
)

_MOST_PLACES = 600  # more would add time, and little else
_SPREADS = np.geomspace(0.015, 1, 32)  # standard deviations of ln m
# Before the data: a spread of about 0.12, and seldom under 0.025 or over 0.6.
_LOG_ODDS_OF_SPREAD = -((np.log(_SPREADS / 0.12) / 0.8) ** 2) / 2
_AGE_SPREADS = np.geomspace(0.02, 0.5, 24)
_CENTRE_VARIANCE = 0.3**2  # of the typical place about the pool, before the data


# Places may differ alike at all ages, but real ones differ less as they age.
_ALIKE, _FADING = np.ones(len(KNOTS)), np.interp(KNOTS, [20, 100], [1.9, 0.4])
_SHAPES = np.array(
    [np.outer(_ALIKE, _ALIKE) * correlated(by) for by in (0.1, 0.5, 0.9)]
    + [np.outer(_FADING, _FADING) * correlated(by) for by in (0.3, 0.75, 0.95)]
)
_LOG_ODDS_OF_SHAPE = np.log([1, 1, 3, 1, 5, 5])[:, None]
_ROOTS = np.linalg.cholesky(_SHAPES)
_FIRST_PRIOR = Prior(np.zeros(len(KNOTS)), 0.15**2 * _SHAPES[4], 0.05**2)


class LearntPrior(NamedTuple):
    prior: Prior
    mean_covariance: Floats  # the doubt about its mean
    scale_variance: float  # the doubt about the log of its covariance's size


def learn_prior(deaths: Floats, expected: Floats, basis: Floats) -> LearntPrior:
    sample = _telling_places(expected.sum(axis=1))
    few = deaths[sample], expected[sample], basis
    # A first fit only says where to linearise each place's likelihood.
    fit = fit_topals(*few, _FIRST_PRIOR)
    age_variance = _age_variance(*few, fit.heights, fit.covariance)
    evidence = weigh_evidence(*few, fit.offsets, age_variance)
    covariance, scale_variance = _covariance(
        evidence, _centre(evidence, _FIRST_PRIOR.covariance)[0]
    )
    mean, mean_covariance = _centre(evidence, covariance)
    return LearntPrior(Prior(mean, covariance, age_variance), mean_covariance, scale_variance)


def _telling_places(expected: Floats) -> Integers:
    """An even sample, in which a place's chance grows with the deaths expected of it."""
    if len(expected) <= _MOST_PLACES:
        return np.arange(len(expected))
    order = np.argsort(expected, kind="stable")
    running = np.cumsum(np.minimum(expected[order], 100))
    marks = (np.arange(_MOST_PLACES) + 0.5) / _MOST_PLACES * running[-1]
    return order[np.unique(np.searchsorted(running, marks))]


def _age_variance(
    deaths: Floats, expected: Floats, basis: Floats, heights: Floats, covariance: Floats
) -> float:
    """By the likelihood of the departures from the fitted lines, at ages with deaths enough."""
    on_line = expected * np.exp(heights @ basis.T)
    is_telling = on_line > 5
    line_variance = ((covariance @ basis.T) * basis.T).sum(axis=1)[is_telling]
    squares = np.log((deaths[is_telling] + 0.5) / on_line[is_telling]) ** 2 + line_variance
    variances = _AGE_SPREADS[:, None] ** 2 + 1 / on_line[is_telling]
    log_odds = -(np.log(variances) + squares / variances).sum(axis=1) / 2 - _AGE_SPREADS / 0.03
    return float(softmax(log_odds) @ _AGE_SPREADS**2)


def _centre(evidence: Evidence, covariance: Floats) -> tuple[Floats, Floats]:
    """The typical place's line, which the pool's is not if one city outweighs the rest."""
    discount = np.linalg.inv(np.eye(len(KNOTS)) + evidence.information @ covariance)
    precision = (discount @ evidence.information).sum(axis=0)
    doubt = np.linalg.inv(precision + np.eye(len(KNOTS)) / _CENTRE_VARIANCE)
    return doubt @ np.einsum("pij,pj->i", discount, evidence.score), doubt


def _covariance(evidence: Evidence, mean: Floats) -> tuple[Floats, float]:
    """Its posterior mean, and the posterior variance of the log of its size."""
    score = evidence.score - evidence.information @ mean
    variances = _SPREADS**2
    log_odds = np.zeros((len(_SHAPES), len(variances)))
    for shape, root in enumerate(_ROOTS):
        # Along these axes a place's evidence is independent, whatever the spread.
        strengths, axes = np.linalg.eigh(root.T @ evidence.information @ root)
        squares = np.einsum("pi,pij->pj", score @ root, axes).ravel() ** 2
        gains = 1 + np.outer(variances, np.maximum(strengths.ravel(), 0))
        log_odds[shape] = (variances * ((1 / gains) @ squares) - np.log(gains).sum(axis=1)) / 2
    chances = softmax(log_odds + _LOG_ODDS_OF_SHAPE + _LOG_ODDS_OF_SPREAD)
    # Shapes differ in size, so the doubt is that within each.
    logs = np.log(variances)
    usual = chances @ logs / np.maximum(chances.sum(axis=1), 1e-300)
    return (
        np.tensordot(chances @ variances, _SHAPES, axes=1),
        float((chances * (logs - usual[:, None]) ** 2).sum()),
    )
