"""Which years are shocks, in invented series."""

import numpy as np
import pytest
from support import ABRIDGED, makeham

from python_udfs.forecast.shocks import shared_shocks, shock_years

YEARS = np.arange(2000, 2022)


def series(factors, people=1e6, years=YEARS, copies=1):
    level = np.exp(-0.02 * (years - 2000)) * [factors.get(year, 1) for year in years]
    exposure = np.full((copies, len(ABRIDGED), len(years)), people)
    return exposure * makeham(ABRIDGED)[:, None] * level, exposure


@pytest.mark.parametrize(
    "factors",
    [
        {},
        {2021: 1.15},
        {2020: 1.15, 2021: 1.1},
        {2008: 1.3, 2009: 2, 2010: 1.8, 2011: 1.2},
        {2005: 1.5, 2020: 1.12},
        {2000: 1.4, 2001: 1.3},
    ],
)
def test_a_shock_is_found_at_the_start_in_the_middle_or_at_the_end(factors):
    assert list(YEARS[shock_years(*series(factors), YEARS)[0]]) == list(factors)


@pytest.mark.parametrize(
    "factors",
    [
        pytest.param({2015: 1.04}, id="a hard winter"),
        pytest.param(
            {year: np.exp(0.02 * (year - 2010)) for year in range(2010, 2022)}, id="a stall"
        ),
        pytest.param({2021: 0.8}, id="a fall"),
    ],
)
def test_an_ordinary_turn_is_no_shock(factors):
    assert not shock_years(*series(factors), YEARS).any()


def test_a_hard_winter_that_ends_a_steep_fall_starts_no_run_of_shocks():
    steep = {year: np.exp(0.01 * (2014 - year)) for year in range(2000, 2015)}
    stalled = {year: 1.055 * np.exp(0.01 * (year - 2015)) for year in range(2015, 2020)}
    found = shock_years(*series(steep | stalled | {2020: 1.3, 2021: 1.3}), YEARS)[0]
    assert list(YEARS[found]) == [2020, 2021]


def test_a_rise_that_lasts_becomes_the_new_level():
    rises = dict.fromkeys(range(2008, 2022), 1.3) | {2020: 1.7}
    assert list(YEARS[shock_years(*series(rises), YEARS)[0]]) == [2020]


@pytest.mark.parametrize("years", [np.arange(2018, 2022), np.arange(1991, 2022, 5)])
def test_a_short_or_sparse_series_shows_its_shock(years):
    assert list(years[shock_years(*series({2021: 1.3}, years=years), years)[0]]) == [2021]


@pytest.mark.parametrize("people", [5, 50, 500])
def test_the_chance_deaths_of_towns_are_no_shock(people):
    expected, exposure = series({}, people, copies=500)
    deaths = np.random.default_rng(people).poisson(expected).astype(float)
    assert shock_years(deaths, exposure, YEARS).mean() < 0.001


def test_an_ageing_population_is_no_shock():
    deaths, exposure = series({})
    for counts in (deaths, exposure):
        counts[:, -3:, -2:] *= 2
    assert not shock_years(deaths, exposure, YEARS).any()


def test_a_shock_to_men_is_one_to_the_women_of_their_place_alone():
    calm, exposure = series({}, copies=3)
    deaths = np.concat([calm[:1], series({2010: 2})[0], calm[:1]])
    shocks = shared_shocks(deaths, exposure, YEARS, np.array([[0, 1, -1], [2, -1, -1]]))
    assert [list(YEARS[row]) for row in shocks] == [[2010], [2010], []]
