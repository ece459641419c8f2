"""How well a model fits."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, xlogy

from python_udfs.arrays import Floats
from python_udfs.forecast.fit import Fit


class Scores(NamedTuple):
    variance_explained: Floats
    deviance: Floats
    aic: Floats
    bic: Floats


def scores(fit: Fit) -> Scores:
    """All but the first are NaN for rates without counts."""
    deaths, exposure = fit.surface.deaths, fit.surface.exposure
    deviance = _deviance(deaths, exposure * np.exp(np.minimum(fit.log_rates(), 50)))
    explained = fit.variance_explained
    if explained is None:
        constant = deaths.sum(axis=2) / np.maximum(exposure.sum(axis=2), 1e-300)
        unchanging = _deviance(deaths, exposure * constant[:, :, None])
        explained = 1 - deviance / np.maximum(unchanging, 1e-9)
    if not fit.surface.has_counts:
        deviance = np.full(len(deviance), np.nan)
    saturated = (xlogy(deaths, deaths) - deaths - gammaln(deaths + 1)).sum(axis=(1, 2))
    misfit, cells = deviance - 2 * saturated, (exposure > 0).sum(axis=(1, 2))
    aic, bic = misfit + 2 * fit.parameters, misfit + np.log(cells.clip(min=1)) * fit.parameters
    return Scores(explained.clip(0, 1), deviance, aic, bic)


def _deviance(deaths: Floats, expected: Floats) -> Floats:
    cells = xlogy(deaths, deaths / np.maximum(expected, 1e-200)) - deaths + expected
    return np.maximum(2 * cells.sum(axis=(1, 2)), 0)
