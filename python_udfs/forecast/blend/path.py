"""How rates move on from the jump-off."""

import numpy as np

from python_udfs.arrays import Floats
from python_udfs.forecast.blend.learnt import KNOTS, at_ages

OWN_SHARE = 0.5  # of the first year's change; the rest is the common pattern's
# The years in which a series' own pace, and the common pattern's tilt, fade by a factor of e.
OWN_YEARS, ROTATION_YEARS = 25, 60
ADULTS = (15, 75)


def common_change(pattern: Floats, ages: Floats, ahead: Floats) -> Floats:
    """In the long run all ages but the oldest fall alike (Li, Lee and Gerland, 2013)."""
    adult = pattern[np.searchsorted(KNOTS, ADULTS[0]) : np.searchsorted(KNOTS, ADULTS[1])].mean()
    final = at_ages(np.where(ADULTS[1] > KNOTS, adult, pattern), ages)
    return final * ahead + (at_ages(pattern, ages) - final) * _faded(ahead, ROTATION_YEARS)


def own_change(pace: Floats, pattern: Floats, ages: Floats, ahead: Floats) -> Floats:
    """It has a limit, so no two series drift apart without bound."""
    return OWN_SHARE * (pace - at_ages(pattern, ages))[:, None] * _faded(ahead, OWN_YEARS)


def _faded(ahead: Floats, years: float) -> Floats:
    """The sum over the years `ahead` of a yearly 1 that fades."""
    return -years * np.expm1(-ahead / years)
