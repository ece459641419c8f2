from itertools import pairwise

import numpy as np
import pytest
from scipy import stats
from support import ABRIDGED, csv, makeham

from python_udfs.life_table import life_table_from_mx
from python_udfs.poisson_limits import poisson_lower, poisson_upper

AGES = np.arange(101)
STANDARD = "life_table: {method: standard}"  # a low open group would be extended


def random_schedules():
    """Any grid, any first age, and rates from none to several deaths a year."""
    random = np.random.default_rng(1)
    places, ages, rates = [], [], []
    for place in range(150):
        widths = random.choice([1, 4, 5, 10], size=random.integers(2, 12))
        bounds = random.choice([0, 0, 15]) + np.concatenate([[0], np.cumsum(widths)])
        mx = 10 ** random.uniform(-5, 0.25, len(bounds)) * (random.random(len(bounds)) > 0.2)
        places += [f"p{place}"] * len(bounds)
        ages += [f"{a}-{b - 1}" for a, b in pairwise(bounds)]
        ages += [f"{bounds[-1]}+"]
        rates += [*mx[:-1], random.uniform(0.05, 1)]
    return csv(geo=places, year=2000, age=ages, mx=rates)


def poisson_draws():
    ages = np.array(ABRIDGED)
    exposure = np.diff([*ages, 90]) * 1500.0
    rates = makeham(ages + np.diff([*ages, 90]) / 2 - 0.5)
    deaths = np.vstack(
        [rates * exposure, np.random.default_rng(2).poisson(rates * exposure, (600, len(ages)))]
    )
    places = ["truth", *(f"draw {i}" for i in range(600))]
    return csv(
        geo=np.repeat(places, len(ages)),
        year=2000,
        age=np.tile(ages, 601),
        deaths=deaths.ravel(),
        exposure=np.tile(exposure, 601),
    )


DATASETS = {
    "constant_hazard": {"rates.csv": csv(year=2000, age=AGES, mx=0.02)},
    "three_ages": {
        "counts.csv": "year,age,deaths,exposure\n2000,50,20,90\n2000,51,40,60\n2000,52+,25,50\n"
    },
    "random_schedules": {"rates.csv": random_schedules, "mortalis.yml": STANDARD},
    "poisson_draws": {"counts.csv": poisson_draws},
}


def test_constant_hazard_gives_life_expectancy_one_over_m(invented):
    assert invented.by_age("life_tables", "constant_hazard").ex.to_numpy() == pytest.approx(50)


def test_three_ages_worked_by_hand(invented):
    table = invented.by_age("life_tables", "three_ages")
    assert list(table.qx) == pytest.approx([0.2, 0.5, 1])
    assert list(table.lx) == pytest.approx([100_000, 80_000, 40_000])
    assert list(table.person_years) == pytest.approx([90_000, 60_000, 80_000])
    assert list(table.ex) == pytest.approx([2.3, 1.75, 2])


def test_chiang_and_silcocks_variance_worked_by_hand(invented):
    variance = 2.25**2 * 0.2**2 * 0.8 / 20 + 0.8**2 * 2.5**2 * 0.5**2 * 0.5 / 40 + 0.4**2 * 4 / 25
    first = invented.by_age("life_tables", "three_ages").loc[50]
    assert first.ex_upper - first.ex == pytest.approx(1.959964 * variance**0.5)


def test_any_schedule_keeps_its_rates_and_agrees_with_the_numpy_twin(invented):
    tables = invented.rows("life_tables", "random_schedules").groupby("geo")
    assert len(tables) == 150
    for _, table in tables:
        table = table.sort_values("age")
        width = table.age_width.to_numpy(float, na_value=np.nan)
        assert np.allclose(table.dx / table.person_years, table.mx, rtol=1e-6)
        assert (table.dx * (table.age + table.ax)).sum() / 1e5 == pytest.approx(
            table.age.min() + table.ex.iloc[0]
        )
        twin = life_table_from_mx(table.mx.to_numpy(), table.ax.to_numpy(), width)
        for column, values in twin._asdict().items():
            assert np.allclose(table[column], values, rtol=1e-6), column


def test_twin_takes_a_constant_hazard_where_q_would_pass_one():
    table = life_table_from_mx(np.array([0.65, 1.0]), np.array([2.5, 0]), np.array([5.0, 0]))
    assert table.qx[0] == pytest.approx(1 - np.exp(-3.25))


def test_abridging_keeps_survivors_and_life_expectancy(invented):
    table = invented.by_age("life_tables_by_method", "constant_hazard", grid="abridged")
    assert list(table.index) == [0, 1, *range(5, 101, 5)]
    assert table.qx[10] == pytest.approx(1 - (0.99 / 1.01) ** 5)
    assert table.mx.to_numpy() == pytest.approx(0.02)
    assert table.ex.to_numpy() == pytest.approx(50)


def test_poisson_limits_are_those_of_the_chi_square_tables():
    assert poisson_lower(np.array([0.0, 1, 10])) == pytest.approx([0, 0.0253, 4.7954], abs=1e-4)
    assert poisson_upper(np.array([0.0, 1, 10])) == pytest.approx(
        [3.6889, 5.5716, 18.3904], abs=1e-4
    )
    deaths = np.geomspace(0.3, 1e7, 300)
    assert poisson_lower(deaths) == pytest.approx(stats.chi2.ppf(0.025, 2 * deaths) / 2, rel=1e-8)
    assert poisson_upper(deaths) == pytest.approx(
        stats.chi2.ppf(0.975, 2 * deaths + 2) / 2, rel=1e-8
    )


@pytest.mark.parametrize(
    ("table", "value", "where"),
    [
        ("life_expectancy", "e0", "true"),
        ("standardised_rates", "rate", "true"),
        ("death_rates", "mx", "age = 70"),
    ],
)
def test_intervals_cover_the_truth_95_times_in_100(invented, table, value, where):
    rows = invented.frame(f"select * from {table} where dataset = 'poisson_draws' and {where}")
    truth, draws = rows[rows.geo == "truth"][value].item(), rows[rows.geo != "truth"]
    assert len(draws) == 600
    covered = (draws[f"{value}_lower"] <= truth) & (truth <= draws[f"{value}_upper"])
    assert covered.mean() == pytest.approx(0.95, abs=3 * (0.95 * 0.05 / 600) ** 0.5)
