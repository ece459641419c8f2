"""The Human Mortality Database's smoothing of old ages (Wilmoth and others, 2021).

Arrays are populations by ages 80 to 110+.
"""

import numpy as np
from scipy.special import expit

from python_udfs.arrays import Floats
from python_udfs.law_fitting import fit_law
from python_udfs.laws import kannisto

_YEARS_PAST_80 = np.arange(31) + 0.5


def kannisto_rates(deaths: Floats, exposure: Floats) -> Floats:
    """logit μ = α + β·(age − 80), by Poisson likelihood. NaN where there is no rising fit."""
    deaths = np.where(exposure > 0, deaths, 0)
    fit = fit_law(kannisto.LAW, "maximum_likelihood", np.arange(32.0), deaths, exposure)
    return np.where(fit.parameters[:, 1:] > 0, fit.mx, np.nan)


def female_share(female_exposure: Floats, male_exposure: Floats) -> Floats:
    """Women's share of the exposure: its logit is a quadratic in age, weighted by exposure."""
    has_both = (female_exposure > 0) & (male_exposure > 0)
    logits = np.log(np.where(has_both, female_exposure, 1) / np.where(has_both, male_exposure, 1))
    root_weights = np.sqrt(np.where(has_both, female_exposure + male_exposure, 0))
    design = np.vander(_YEARS_PAST_80 / 30, 3)
    solver = np.linalg.pinv(root_weights[..., None] * design)
    share: Floats = expit(np.einsum("pix,px->pi", solver, root_weights * logits) @ design.T)
    return share
