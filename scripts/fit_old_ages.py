"""Fits the constants in python_udfs/ages/ to the HMD's counts in the reference data.

MORTALIS_REFERENCE=... python -m scripts.fit_old_ages
"""

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.accuracy.countries import read_countries
from python_udfs.ages import closure
from python_udfs.ages.standard import LAST_AGE, STANDARD_FILE
from python_udfs.arrays import Booleans, Floats
from python_udfs.hmd_old_ages import kannisto_rates
from python_udfs.life_table import life_table_from_mx

AGES = np.arange(LAST_AGE + 1)
OPEN_AGES = range(30, 101, 5)
RECENT = 1990  # most users' data are of these years, and an earlier one counts for less
EARLIER_WEIGHT = 0.15


class Tables(NamedTuple):
    """By population and single age."""

    geo: np.ndarray
    year: np.ndarray
    deaths: Floats
    exposure: Floats
    mx: Floats  # smoothed at the oldest ages
    ex: Floats

    def where(self, chosen: Booleans) -> "Tables":
        return Tables(*(column[chosen] for column in self))


def as_tables(counts: pd.DataFrame) -> Tables:
    keys = counts[counts["age"] == 0]
    deaths, exposure = (
        counts[name].to_numpy().reshape(-1, len(AGES)) for name in ("deaths", "exposure")
    )
    mx = deaths / np.maximum(exposure, 1e-9)
    is_thin = np.logical_or.accumulate((deaths[:, 80:] <= 100) | (AGES[80:] >= 95), axis=1)
    mx[:, 80:] = np.where(is_thin, kannisto_rates(deaths[:, 80:], exposure[:, 80:]), mx[:, 80:])
    ex = life_table_from_mx(mx, np.full(mx.shape, 0.5), np.ones(len(AGES))).ex
    return Tables(keys["geo"].to_numpy(), keys["year"].to_numpy(), deaths, exposure, mx, ex)


def grouped(counts: Floats, open_age: int) -> Floats:
    return np.add.reduceat(counts, np.arange(0, open_age + 1, 5), axis=1)


def fit_closure(tables: Tables, open_age: int) -> closure.Constants:
    tables = tables.where(tables.deaths[:, open_age:].sum(axis=1) >= 50)
    signs, _ = closure.read_signs(
        np.arange(0, open_age + 1, 5),
        grouped(tables.deaths, open_age),
        grouped(tables.exposure, open_age),
    )
    is_recent = tables.year >= RECENT
    weights = np.where(is_recent, 1, EARLIER_WEIGHT)
    mean = np.average(signs, axis=0, weights=weights)
    design = closure.regressors(signs, mean)
    target = np.log(tables.ex[:, open_age]) + signs[:, 0]

    def regress(chosen: Booleans) -> Floats:
        root = np.sqrt(weights * chosen)
        return np.linalg.lstsq(design * root[:, None], target * root)[0]

    errors = np.zeros(len(target))
    for geo in set(tables.geo):
        left_out = tables.geo == geo
        errors[left_out] = (design @ regress(~left_out) - target)[left_out]
    return closure.Constants(
        mean,
        np.cov(signs.T, aweights=weights),
        regress(np.full(len(target), True)),
        np.sqrt(np.mean(errors[is_recent] ** 2)),
    )


def fit_standard(tables: Tables) -> Floats:
    """The mean log rate since 1970. Half a death keeps an age that has none in the mean."""
    tables = tables.where(tables.year >= 1970)
    return np.exp(
        np.log(np.maximum(tables.mx, 0.5 / np.maximum(tables.exposure, 100))).mean(axis=0)
    )


def main() -> None:
    tables = as_tables(read_countries(Path(os.environ["MORTALIS_REFERENCE"])))
    rows = {
        age: {
            f"{name}_{position}": value
            for name, values in fit_closure(tables, age)._asdict().items()
            for position, value in enumerate(np.ravel(values))
        }
        for age in OPEN_AGES
    }
    constants = pd.DataFrame.from_dict(rows, orient="index").rename_axis("open_age")
    constants.to_csv(closure.CONSTANTS_FILE, float_format="%.5f", lineterminator="\n")
    standard = pd.Series(fit_standard(tables), name="mx").rename_axis("age")
    standard.to_csv(STANDARD_FILE, float_format="%.4g", lineterminator="\n")


if __name__ == "__main__":
    main()
