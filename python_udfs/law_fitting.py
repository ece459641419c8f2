"""Fits a law of mortality to many populations on one grid of ages.

The rate of an age group is taken to be the law's force at its midpoint.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, xlogy

from python_udfs.arrays import Booleans, Floats, Integers
from python_udfs.laws import Law, Sketch
from python_udfs.scoring import SETTLED_STEP, minimise, poisson_loss


class LawFit(NamedTuple):
    """All NaN for a population whose fit did not converge."""

    parameters: Floats
    converged: Booleans
    mx: Floats  # of each group
    force: Floats  # at each bound
    chi_square: Floats
    ks: Floats
    aic: Floats


class _Criterion(NamedTuple):
    """What an estimator minimises. `score` gives weights and residuals in ln of the fitted."""

    fitted: Callable[[Floats], Floats]
    loss: Callable[[Floats, Integers], Floats]
    score: Callable[[Floats, Integers], tuple[Floats, Floats]]


def _maximum_likelihood(law: Law, deaths: Floats, exposure: Floats) -> _Criterion:
    return _Criterion(
        lambda mx: mx,
        lambda mx, rows: poisson_loss(deaths[rows], exposure[rows], mx),
        lambda mx, rows: (exposure[rows] * mx, exposure[rows] * mx - deaths[rows]),
    )


def _least_squares(law: Law, deaths: Floats, exposure: Floats) -> _Criterion:
    return _log_squares(lambda mx: mx, deaths / exposure, deaths > 0)


def _king_hardy(law: Law, deaths: Floats, exposure: Floats) -> _Criterion:
    """King and Hardy (1880): match the sums of the rates over one run of ages per parameter."""
    runs = len(law.parameters)
    length = deaths.shape[1] // runs

    def sums(mx: Floats) -> Floats:
        return mx[:, : runs * length].reshape(len(mx), runs, length).sum(axis=2)

    return _log_squares(sums, sums(deaths / exposure), np.ones((len(deaths), runs), dtype=bool))


def _log_squares(
    fitted: Callable[[Floats], Floats], observed: Floats, used: Booleans
) -> _Criterion:
    logs, weights = np.log(np.where(used, observed, 1)), used.astype(float)

    def residuals(values: Floats, rows: Integers) -> Floats:
        return weights[rows] * (np.log(values) - logs[rows])

    return _Criterion(
        fitted,
        lambda values, rows: (residuals(values, rows) ** 2).sum(axis=1),
        lambda values, rows: (weights[rows], residuals(values, rows)),
    )


_ESTIMATORS = {
    "maximum_likelihood": _maximum_likelihood,
    "least_squares": _least_squares,
    "king_hardy": _king_hardy,
}


def estimators_for(law: Law, has_counts: bool) -> list[str]:
    """The best comes first."""
    applies = {"maximum_likelihood": has_counts, "king_hardy": law.king_hardy}
    return [name for name in _ESTIMATORS if applies.get(name, True)]


@np.errstate(all="ignore")
def fit_law(law: Law, estimator: str, bounds: Floats, deaths: Floats, exposure: Floats) -> LawFit:
    midpoints = (bounds[:-1] + bounds[1:]) / 2
    criterion = _ESTIMATORS[estimator](law, deaths, exposure)
    sizes = np.array([law.signed.get(name, np.nan) for name in law.parameters])

    def parameters(theta: Floats) -> Floats:
        return np.where(np.isnan(sizes), np.exp(theta), theta * sizes)

    def force(theta: Floats, ages: Floats) -> Floats:
        return law.force(ages, *parameters(theta).T[:, :, None])

    def fitted(theta: Floats) -> Floats:
        return criterion.fitted(force(theta, midpoints))

    def derivatives(theta: Floats, rows: Integers) -> tuple[Floats, Floats]:
        values = fitted(theta)
        changes = [fitted(theta + h) - fitted(theta - h) for h in 1e-6 * np.eye(len(sizes))]
        jacobian = np.stack(changes, axis=1) / (2e-6 * values[:, None])
        weights, residuals = criterion.score(values, rows)
        information = (jacobian * weights[:, None]) @ jacobian.transpose(0, 2, 1)
        return np.einsum("npa,na->np", jacobian, residuals), information

    sketch = _sketch(bounds, deaths, exposure)
    start = np.column_stack(np.broadcast_arrays(sketch.B, *law.start(sketch))[1:])
    theta, converged = minimise(
        np.where(np.isnan(sizes), np.log(start), start / sizes),
        lambda theta, rows: criterion.loss(fitted(theta), rows),
        derivatives,
    )
    # With fewer rates than parameters, many curves fit and none is the answer.
    converged &= (deaths > 0).sum(axis=1) >= len(sizes)
    # Where no one died, a fit can run down to a rate of 0, and rounding would decide its sign.
    for step in SETTLED_STEP * np.vstack([np.eye(len(sizes)), -np.eye(len(sizes))]):
        converged &= (force(theta + step, midpoints) > 0).all(axis=1)
    theta[~converged] = np.nan
    mx, at_bounds = force(theta, midpoints), force(theta, bounds)
    at_bounds[~np.isfinite(at_bounds) | (at_bounds < 0)] = np.nan
    statistics = goodness_of_fit(deaths, exposure * mx, len(sizes))
    return LawFit(parameters(theta), converged, mx, at_bounds, *statistics)


def goodness_of_fit(deaths: Floats, expected: Floats, parameters: int) -> tuple[Floats, ...]:
    """Pearson's χ², Kolmogorov and Smirnov's distance between the ages at death, and AIC."""
    chi_square = ((deaths - expected) ** 2 / np.where(expected == 0, 1, expected)).sum(axis=1)
    seen, foreseen = deaths.cumsum(axis=1), expected.cumsum(axis=1)
    ks = np.abs(seen / seen[:, -1:] - foreseen / foreseen[:, -1:]).max(axis=1)
    log_likelihood = (xlogy(deaths, expected) - expected - gammaln(deaths + 1)).sum(axis=1)
    return chi_square, ks, 2 * parameters - 2 * log_likelihood


def _sketch(bounds: Floats, deaths: Floats, exposure: Floats) -> Sketch:
    """The line through ln m, weighted by deaths."""
    ages = (bounds[:-1] + bounds[1:]) / 2
    weights = deaths / deaths.sum(axis=1, keepdims=True)
    logs = np.log(np.where(deaths > 0, deaths / exposure, 1))
    centred = ages - (weights @ ages)[:, None]
    slope = (weights * centred * logs).sum(axis=1) / (weights * centred**2).sum(axis=1)
    c = np.exp(slope)
    total = deaths.sum(axis=1)
    level = total / (exposure * c[:, None] ** ages).sum(axis=1)
    return Sketch(level, c, total / exposure.sum(axis=1), bounds[0], bounds[-1])
