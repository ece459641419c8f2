"""TOPALS and its learnt prior, against a general optimiser and the truth of a simulation."""

import numpy as np
import pytest
from scipy.optimize import minimize
from support import makeham

from python_udfs.forecast.rates import Z95, plain_table
from python_udfs.small_areas.estimates import estimate_places
from python_udfs.small_areas.prior import learn_prior
from python_udfs.small_areas.topals import KNOTS, Prior, broken_line, correlated, fit_topals

AGES = np.arange(0, 100, 5)
BASIS = broken_line(AGES + 2.5)


def lines(count, spread, random):
    return random.multivariate_normal(np.zeros(len(KNOTS)), spread**2 * correlated(0.5), count)


def test_a_fit_is_the_mode_of_the_posterior():
    prior = Prior(np.linspace(0.1, -0.1, 6), 0.2**2 * correlated(0.5), 0.1**2)
    expected = np.geomspace(0.5, 200, len(AGES))
    deaths = np.random.default_rng(0).poisson(1.3 * expected).astype(float)

    def loss(point):
        heights, offsets = point[:6] - prior.mean, BASIS @ point[:6] + point[6:]
        penalty = heights @ np.linalg.solve(prior.covariance, heights) + point[6:] @ point[6:] * 100
        return (expected * np.exp(offsets) - deaths * offsets).sum() + penalty / 2

    best = minimize(loss, np.zeros(26)).x
    fit = fit_topals(deaths[None], expected[None], BASIS, prior)
    np.testing.assert_allclose(fit.offsets[0], BASIS @ best[:6] + best[6:], atol=0.002)


def test_the_prior_that_made_the_places_is_learnt_from_them():
    random, expected = np.random.default_rng(1), np.full((1000, len(AGES)), 100.0)
    offsets = (0.1 + lines(1000, 0.2, random)) @ BASIS.T + random.normal(0, 0.1, expected.shape)
    prior = learn_prior(random.poisson(expected * np.exp(offsets)) * 1.0, expected, BASIS).prior
    np.testing.assert_allclose(prior.mean, 0.1, atol=0.03)
    np.testing.assert_allclose(prior.covariance, 0.2**2 * correlated(0.5), rtol=0.2)
    assert prior.age_variance == pytest.approx(0.1**2, rel=0.25)


@pytest.mark.parametrize("spread", [0.1, 0.3])
def test_the_limits_hold_nineteen_true_rates_and_life_expectancies_in_twenty(spread):
    random = np.random.default_rng(2)
    mx = makeham(AGES + 2) * np.exp(lines(900, spread, random) @ BASIS.T)
    exposure = np.tile(1000 * np.exp(-5 * makeham(AGES).cumsum()), (900, 1))
    deaths = random.poisson(mx * exposure).astype(float)
    found = estimate_places(AGES, deaths, exposure, np.full(900, True), False)
    assert 0.92 < np.mean(np.abs(np.log(found.mx / mx)) < Z95 * found.log_mx_error) < 0.99
    ex, truth = (plain_table(m, AGES, np.diff(AGES, append=np.nan)).ex for m in (found.mx, mx))
    is_held = (np.abs(ex - truth) < Z95 * found.ex_error)[:, np.isin(AGES, [0, 65])]
    np.testing.assert_allclose(is_held.mean(axis=0), 0.95, atol=0.03)
