"""What the method `extended` estimates of a table: its old ages, and if asked its single ages.

Arrays are populations by age groups, of which the last is open.
"""

from typing import NamedTuple

import numpy as np

from python_udfs.ages.closure import close
from python_udfs.ages.schedule import in_groups, old_age_rates, spread_exposure
from python_udfs.ages.single_ages import split
from python_udfs.arrays import Floats, Integers
from python_udfs.life_table import life_table_from_mx

TOP_AGE = 100


class Estimated(NamedTuple):
    """Groups of a table. NaN is a value left to the standard method, or one that is unknown."""

    age: Floats
    age_width: Floats
    mx: Floats
    ax: Floats
    ex_variance: Floats
    deaths: Floats
    exposure: Floats


def stationary_counts(ages: Integers, mx: Floats) -> tuple[Floats, Floats]:
    """Deaths and exposure to weigh rates that have none. An unknown rate, NaN, gets no exposure."""
    widths = np.append(np.diff(ages), 0.0)
    known = np.nan_to_num(mx, nan=1)
    table = life_table_from_mx(known, np.tile(widths / 2, (len(mx), 1)), widths)
    exposure = np.where(np.isnan(mx), 0, table.person_years)
    return known * exposure, exposure


def old_ages(
    ages: Integers,
    deaths: Floats,
    exposure: Floats,
    is_counted: bool,
    width: int,
    stated_ex: Floats | float = np.nan,
) -> Estimated:
    """Groups of `width` years in place of the open group, up to a new one at TOP_AGE.

    Where a given table states the open group's e, that is kept. Without counts, no doubt is known.
    """
    open_age = int(ages[-1])
    closure = close(ages, deaths, exposure, is_counted)
    closure = closure._replace(
        ex=np.where(np.isfinite(stated_ex), stated_ex, closure.ex),
        error=np.where(is_counted, closure.error, np.nan),
    )
    new_ages = np.union1d(open_age, np.arange(TOP_AGE, open_age, -width))
    starts = new_ages - open_age
    groups = in_groups(old_age_rates(open_age, closure), starts, closure.error)
    if is_counted:
        people = spread_exposure(groups, starts, deaths[:, -1], exposure[:, -1])
    else:
        people = np.full(groups.mx.shape, np.nan)
    return _estimated(
        new_ages,
        np.append(np.diff(new_ages), np.nan),
        groups.mx,
        groups.ax,
        groups.ex_variance,
        groups.mx * people,
        people,
    )


def single_ages(
    ages: Integers, deaths: Floats, exposure: Floats, mx: Floats, is_counted: bool
) -> Estimated:
    """The ages of the closed groups that are wider than a year. One with no exposure keeps `mx`."""
    widths = np.diff(ages)
    dead, people = split(ages, deaths[:, :-1], exposure[:, :-1])
    rates = np.divide(dead, people, out=np.repeat(mx[:, :-1], widths, axis=1), where=people > 0)
    counts = (dead, people) if is_counted else (np.nan, np.nan)
    every_age = _estimated(np.arange(ages[0], ages[-1]), 1, rates, np.nan, np.nan, *counts)
    return Estimated(*(column[:, np.repeat(widths > 1, widths)] for column in every_age))


def _estimated(*columns: Floats | Integers | float) -> Estimated:
    return Estimated(*np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in columns)))
