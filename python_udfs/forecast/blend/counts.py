"""Counts for rates that came without any."""

from dataclasses import replace

import numpy as np

from python_udfs.forecast.surface import Surface

MOST_BIRTHS = 1e7  # a year, for rates that show no noise at all


def implied_counts(surface: Surface) -> Surface:
    """Those of a stationary population whose rates would vary from year to year as these do."""
    rates = np.nan_to_num(np.exp(surface.log_rates()))
    hazard = rates.mean(axis=2) * np.nan_to_num(surface.widths, nan=5)
    lived = np.nan_to_num(surface.widths, nan=5) * np.exp(hazard / 2 - hazard.cumsum(axis=1))
    exposure = lived[:, :, None] * (surface.exposure > 0)
    deaths = rates * exposure

    # Pearson's statistic for neighbouring years' having the same ages at death.
    earlier, pair = deaths[..., :-1], deaths[..., :-1] + deaths[..., 1:] + 1e-300
    share = (earlier.sum(axis=1) / pair.sum(axis=1)).clip(0.01, 0.99)[:, None]
    pearson = ((earlier - share * pair) ** 2 / (share * (1 - share) * pair)).sum(axis=1)
    dispersion = np.median(pearson / np.maximum((pair > 1e-299).sum(axis=1) - 1, 1), axis=1)
    births = 1 / np.maximum(dispersion, 1 / MOST_BIRTHS)[:, None, None]
    return replace(surface, deaths=deaths * births, exposure=exposure * births)
