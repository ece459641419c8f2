"""Splits closed age groups into single ages, smoothly, so that each keeps its counts.

As in the composite link model (Rizzi, Gampe and Eilers, 2015), a group's deaths are the sum of
smooth rates times exposures, and roughness is penalised. Here what is smooth is the gap from the
standard schedule, which supplies the fall in childhood that no group can show.

Arrays are populations by groups or by single ages. `bounds` has one more age than there are groups.
"""

import numpy as np

from python_udfs.ages.standard import standard_mx
from python_udfs.arrays import Floats, Integers

_ROUGHNESS = 0.02  # the standard deviation of a curve's second differences, in logs


def split(bounds: Integers, deaths: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """The deaths and the exposure of single ages."""
    widths = np.diff(bounds)
    members = np.repeat(np.eye(len(widths)), widths, axis=1)  # groups by ages
    standard = standard_mx().take(range(bounds[0], bounds[-1]), mode="clip")
    # A pyramid is smooth but for its deaths, which thin the old faster than a curve could bend.
    rough_mx = np.minimum(deaths / np.maximum(exposure, 1), 1) @ members
    survivors = np.exp(-np.minimum(np.cumsum(rough_mx, axis=1) - rough_mx / 2, 30))
    people = _spread(exposure, survivors, members)
    return _spread(deaths, np.maximum(people, 1e-9) * standard, members), people


def _spread(counts: Floats, guess: Floats, members: Floats) -> Floats:
    """`guess` times a smooth curve, scaled within each group to its count.

    The curve is the mean of a Gaussian process, whose averages over the groups are seen with
    Poisson noise: it follows a country closely, and a village hardly at all.
    """
    covariance = _covariance(members.shape[1])
    noise = np.eye(len(members)) / (counts[:, None, :] + 0.5)
    averages = members / members.sum(axis=1, keepdims=True)
    with_ages = averages @ covariance
    inverse = np.linalg.inv(with_ages @ averages.T + noise)
    curve = np.zeros(guess.shape)
    for _ in range(4):  # the log of a sum is not the mean of the logs
        expected = np.maximum((guess * np.exp(curve)) @ members.T, 1e-300)
        # A group with no one in it says nothing of the level.
        gaps = np.clip(np.log((counts + 0.5) / (expected + 0.5)), -30, 30)
        seen = curve @ averages.T + gaps
        curve = np.clip(np.einsum("pgh,ph->pg", inverse, seen) @ with_ages, -50, 50)
    shape = guess * np.exp(curve)
    spread: Floats = shape * ((counts / (shape @ members.T)) @ members)
    return spread


def _covariance(ages: int) -> Floats:
    """Of a curve with any level and slope, and independent second differences."""
    years = np.arange(ages)
    bends = _ROUGHNESS * np.maximum(years[:, None] - years, 0)
    covariance: Floats = 100 + 0.01 * np.outer(years, years) + bends @ bends.T
    return covariance
