"""Smoothing over age, by a Gaussian process: the fewer the deaths, the more it smooths."""

import numpy as np

from python_udfs.arrays import Floats, Integers
from python_udfs.forecast.surface import Surface

BROAD, NARROW = 14, 4  # the reach of two kinds of wave, in years of age around 25


def typical_ages(ages: Integers, widths: Floats) -> Floats:
    """Where a group's deaths lie: its middle, or for an open one about halfway to 100."""
    return np.nan_to_num(widths / 2, nan=max((100 - ages[-1]) * 0.45, 2)) + ages


def covariance(
    surface: Surface, overall: float, broad: float, narrow: float = 0, ends: float = 0
) -> Floats:
    """From standard deviations: of all ages at once, of waves, and of the first and open groups."""
    # Rates turn fastest in childhood.
    position = 10 * np.sqrt(typical_ages(surface.ages, surface.widths))
    distance = (position - position[:, None]) ** 2 / 2
    waves = broad**2 * np.exp(-distance / BROAD**2) + narrow**2 * np.exp(-distance / NARROW**2)
    is_end = (surface.ages == 0) | np.isnan(surface.widths)
    return overall**2 + waves + np.diag(ends**2 * is_end)


def smoothed(values: Floats, precision: Floats, prior: Floats) -> Floats:
    """The posterior mean of series × age, whose prior has a mean of zero."""
    system = precision[:, :, None] * prior + np.eye(len(prior))
    return np.linalg.solve(system, (precision * values)[:, :, None])[:, :, 0] @ prior
