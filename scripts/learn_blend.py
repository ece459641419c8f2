"""Learns the blend's constants from the reference data's countries, up to 1989 and no later.

    MORTALIS_REFERENCE=... python -m scripts.learn_blend

The common pattern is the mean pace of 1970–1989. The limits come from forecasts made from 1964 to
1984, each with the pattern of the twenty years before it.
"""

import json
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from benchmarks.accuracy.countries import read_countries
from benchmarks.accuracy.forecasts import OPEN_AGE, interval_score, with_open_age
from python_udfs.arrays import Floats, Integers
from python_udfs.forecast.blend.ages import typical_ages
from python_udfs.forecast.blend.learnt import FILE, KNOTS, Learnt
from python_udfs.forecast.blend.model import Blend, fit_blend
from python_udfs.forecast.blend.trend import Trend, recent_trend
from python_udfs.forecast.priors import smooth_schedule
from python_udfs.forecast.rates import Forecast, plain_table
from python_udfs.forecast.surface import Options, Surface, from_counts

FIRST_YEAR, LAST_YEAR = 1948, 1989
ORIGINS = range(1964, 1985, 5)
PATTERN_YEARS, FEWEST_YEARS, HORIZON = 20, 14, 20
AGES = np.arange(OPEN_AGE + 1)
WIDTHS = np.where(AGES < OPEN_AGE, 1, np.nan)
FIRST_GUESS = np.array([4e-4, 1e-4, 5e-5])


class Trial(NamedTuple):
    fit: Blend
    years: Integers
    mx: Floats  # as observed, sex × year × age
    exposure: Floats


def until_1989(counts: pd.DataFrame) -> list[pd.DataFrame]:
    counts = with_open_age(counts[counts["year"].between(FIRST_YEAR, LAST_YEAR)])
    return [country for _, country in counts.groupby("geo")]


def learn(countries: list[pd.DataFrame]) -> Learnt:
    trials = [trial for origin in ORIGINS for trial in _trials(countries, origin)]
    spread = _spread(trials)
    return Learnt(
        pattern(countries, LAST_YEAR),
        spread,
        _best_growth(trials, spread, _score_of_rates),
        _best_growth(trials, spread, _score_of_expectancy),
    )


def _surface(country: pd.DataFrame, first: int, last: int) -> Surface:
    rows = country[country["year"].between(first, last)].sort_values(["sex", "age", "year"])
    deaths, exposure = rows[["deaths", "exposure"]].to_numpy().T.reshape(2, 2, len(AGES), -1)
    years = np.unique(rows["year"])
    return from_counts(Surface(deaths, exposure, AGES, WIDTHS, years, np.zeros(2)))


def _at_knots(by_age: Floats) -> Floats:
    """The values whose broken line is nearest."""
    lines = [np.interp(typical_ages(AGES, WIDTHS), KNOTS, one) for one in np.eye(len(KNOTS))]
    return np.linalg.pinv(np.transpose(lines)) @ by_age


def pattern(countries: list[pd.DataFrame], last: int) -> Floats:
    paces = []
    for country in countries:
        surface = _surface(country, last - PATTERN_YEARS + 1, last)
        if len(surface.years) >= FEWEST_YEARS:
            flat = Trend(surface.years[-1:], smooth_schedule(surface), np.zeros((2, len(AGES))))
            paces.append(recent_trend(surface, flat, np.inf, in_pool=False).pace)
    return _at_knots(np.concat(paces).mean(axis=0))


def _trials(countries: list[pd.DataFrame], origin: int) -> list[Trial]:
    constants = Learnt(pattern(countries, origin), np.ones(len(KNOTS)), FIRST_GUESS, FIRST_GUESS)
    trials = []
    for country in countries:
        past, future = _surface(country, 0, origin), _surface(country, origin + 1, origin + HORIZON)
        if len(past.years) >= FEWEST_YEARS:
            fit = fit_blend(past, Options(sexes=np.array([[0, 1, -1]])), constants)
            mx = np.nan_to_num(np.exp(future.log_rates()))
            trials.append(
                Trial(fit, future.years, mx.swapaxes(1, 2), future.exposure.swapaxes(1, 2))
            )
    return trials


def _spread(trials: list[Trial]) -> Floats:
    """The size of the errors beyond Poisson noise, as a multiple of that at age 70."""
    squares, weights = np.zeros((2, len(AGES)))
    for trial in trials:
        expected = trial.fit.forecast(trial.years).mx * trial.exposure + 1e-9
        weight = expected / (expected + 100)  # few deaths show little but their noise
        error = np.log((trial.mx * trial.exposure + 0.5) / (expected + 0.5))
        squares += (weight * (error**2 - expected / (expected + 0.5) ** 2)).sum(axis=(0, 1))
        weights += weight.sum(axis=(0, 1))
    spread = _at_knots(np.sqrt(np.maximum(squares / weights, 0)))
    return spread / np.interp(70, KNOTS, spread)


def _best_growth(
    trials: list[Trial], spread: Floats, score: Callable[[Trial, Forecast], Floats]
) -> Floats:
    def mean_score(logs: Floats) -> float:
        growth, scores = FIRST_GUESS * np.exp(logs), []
        for trial in trials:
            constants = Learnt(trial.fit.constants.pace, spread, growth, growth)
            forecast = replace(trial.fit, constants=constants).forecast(trial.years)
            scores.append(score(trial, forecast).ravel())
        return float(np.concat(scores).mean())

    start = {"initial_simplex": np.r_[np.zeros((1, 3)), np.eye(3)], "xatol": 0.05, "fatol": 1e-4}
    return FIRST_GUESS * np.exp(
        minimize(mean_score, np.zeros(3), method="Nelder-Mead", options=start).x
    )


def _score_of_rates(trial: Trial, forecast: Forecast) -> Floats:
    scores = interval_score(trial.mx, forecast.mx_lower, forecast.mx_upper) / forecast.mx
    return scores[forecast.mx * trial.exposure > 20]


def _score_of_expectancy(trial: Trial, forecast: Forecast) -> Floats:
    observed = plain_table(np.where(np.isnan(WIDTHS), forecast.mx, trial.mx), AGES, WIDTHS).ex
    ex = plain_table(forecast.mx, AGES, WIDTHS).ex
    scores = interval_score(observed, ex - forecast.ex_margin_below, ex + forecast.ex_margin_above)
    return scores[..., [0, 65]]


if __name__ == "__main__":
    constants = learn(until_1989(read_countries(Path(os.environ["MORTALIS_REFERENCE"]))))
    lines = [
        f'  "{name}": {json.dumps([round(float(f"{value:.3g}"), 8) for value in values])}'
        for name, values in constants._asdict().items()
    ]
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
