"""The kernels of old and single ages, against closed forms."""

import numpy as np
import pytest
from scipy.special import expit

from python_udfs.ages.closure import Closure, read_signs
from python_udfs.ages.extension import old_ages, single_ages, stationary_counts
from python_udfs.ages.schedule import in_groups, old_age_rates, spread_exposure
from python_udfs.ages.standard import standard_mx
from python_udfs.hmd_old_ages import female_share, kannisto_rates
from python_udfs.life_table import life_table_from_mx

PAST_80 = np.arange(31) + 0.5
FIVES = np.arange(0, 76, 5)


def test_kannistos_law_is_recovered_at_the_middle_of_each_age_unless_it_falls():
    rates = expit(-2.9 + np.outer([0.12, -0.05], PAST_80))
    exposure = np.tile(1e5 * np.exp(-0.2 * PAST_80) * (PAST_80 < 25), (2, 1))
    rising, falling = kannisto_rates(rates * exposure, exposure)
    np.testing.assert_allclose(rising, rates[0], rtol=1e-5)
    assert np.isnan(falling).all()


def test_a_quadratic_share_of_women_is_carried_over_ages_with_no_men():
    share = expit(0.3 + 0.02 * PAST_80 + 0.001 * PAST_80**2)[None]
    np.testing.assert_allclose(female_share(share, (1 - share) * (PAST_80 < 22)), share)


def test_two_ages_worked_by_hand():
    table = life_table_from_mx(np.array([0.1, 0.25]), np.array([2.0, 0]), np.array([5.0, 0]))
    np.testing.assert_allclose(table.qx, [5 / 13, 1])
    np.testing.assert_allclose(table.ex, [5 / 13 * 2 + 8 / 13 * (5 + 4), 4])


def test_the_signs_are_three_log_rates_and_a_ratio_of_people():
    deaths, exposure = np.array([[9.5, 19.5, 99.5]]), np.array([[1000.0, 800, 1000]])
    signs, noise = read_signs(np.array([65, 70, 75]), deaths, exposure)
    np.testing.assert_allclose(np.exp(signs[0]), [0.1, 0.025, 0.01, 0.8])
    np.testing.assert_allclose(noise[0], [0.01, 0.05, 0.1, 0.00225], rtol=1e-5)


def test_a_ten_year_group_gives_the_signs_of_its_last_five_years():
    ages = np.arange(55, 100)
    mx = 0.02 * np.exp(0.09 * (ages - 70))
    people = 1e7 * np.exp(-mx.cumsum())

    def signs(*bounds):
        counts = (np.add.reduceat(n, np.array(bounds) - 55)[None] for n in (mx * people, people))
        return read_signs(np.array(bounds), *counts)[0][0, [0, 1, 3]]

    np.testing.assert_allclose(signs(55, 65, 75), signs(55, 65, 70, 75), atol=0.03)


def test_the_standards_own_life_expectancy_gives_back_the_standard():
    mx = standard_mx()[75:]
    ex = in_groups(mx[None], np.array([0]), np.zeros(1)).ax[:, 0]
    closure = Closure(ex, np.zeros(1), standard_mx()[None, 70:75].mean(axis=1))
    np.testing.assert_allclose(old_age_rates(75, closure)[0], mx, rtol=1e-6)


@pytest.mark.parametrize("ex", [4.0, 12.0, 40.0])
def test_the_old_ages_have_the_life_expectancy_that_is_stated(ex):
    counts = stationary_counts(FIVES, 1e-4 * np.exp(0.085 * FIVES)[None])
    groups = old_ages(FIVES, *counts, False, 5, np.array([ex]))
    assert list(groups.age[0]) == [75, 80, 85, 90, 95, 100]
    table = life_table_from_mx(groups.mx, groups.ax, groups.age_width)
    assert table.ex[0, 0] == pytest.approx(ex, rel=1e-5)


def test_groups_of_a_constant_hazard_keep_it_and_share_out_the_doubt_about_e():
    groups = in_groups(np.full((1, 20), 0.2), np.array([0, 5, 10]), np.array([0.03]))
    np.testing.assert_allclose(groups.mx, 0.2)
    np.testing.assert_allclose(groups.ax[0], [5 - 5 / (np.e - 1)] * 2 + [5])
    assert groups.ex_variance[0] @ np.exp([0, -2, -4]) == pytest.approx((0.03 * 5) ** 2)


def test_a_stable_populations_exposure_is_found_from_its_total_and_its_deaths():
    starts = np.arange(0, 26, 5)
    groups = in_groups(standard_mx()[None, 75:], starts, np.zeros(1))
    people = 1e4 * groups.person_years * np.exp(-0.03 * starts)
    found = spread_exposure(groups, starts, (people * groups.mx).sum(axis=1), people.sum(axis=1))
    np.testing.assert_allclose(found, people, rtol=1e-6)


def test_groups_of_a_tilted_standard_are_split_into_its_single_ages():
    ages, bounds = np.arange(90), np.array([0, 1, *range(5, 90, 5)])
    mx = standard_mx()[:90] * np.exp(0.5 - 0.01 * ages)
    people = 1e6 * np.exp(mx / 2 - mx.cumsum() - 0.01 * ages)
    deaths, exposure = (np.add.reduceat(each, bounds)[None] for each in (mx * people, people))
    found = single_ages(bounds, deaths, exposure, deaths / exposure, True)
    assert list(found.age[0]) == list(range(1, 85))
    np.testing.assert_allclose(found.mx[0], mx[1:85], rtol=0.01)
    np.testing.assert_allclose(found.exposure[0], people[1:85], rtol=0.015)
