"""Closes a forecast that was fitted to closed age groups alone."""

import numpy as np

from python_udfs.arrays import Floats, Integers
from python_udfs.laws import kannisto

OPEN_AGE = 110
FITTED_SPAN = 15
# A few noisy or young ages can give any slope; no human population is outside these.
SLOPES = (0.05, 0.2)


def closed(ages: Integers, widths: Floats, mx: Floats) -> tuple[Integers, Floats, Floats]:
    """Adds ages by Kannisto's (1994) law, through the oldest rates."""
    if np.isnan(widths[-1]):
        return ages, widths, mx
    end, width = int(ages[-1] + widths[-1]), int(widths[-1])
    oldest = ages >= min(end - FITTED_SPAN, ages[-2])
    added = np.r_[np.arange(end, OPEN_AGE, width), max(end, OPEN_AGE)]
    added_widths = np.r_[np.diff(added), np.nan]
    middles = added + np.nan_to_num(added_widths, nan=2) / 2
    added_mx = kannisto.carried_on((ages + widths / 2)[oldest], mx[..., oldest], middles, SLOPES)
    return np.r_[ages, added], np.r_[widths, added_widths], np.concat([mx, added_mx], axis=-1)
