"""Files that cover only some ages, causes or years must not spoil what the others give."""

import numpy as np
import pandas as pd
import pytest
from support import csv

AGES = np.arange(101)
FIVES = np.arange(0, 101, 5)
# Every table here has a constant hazard of 0.02, and so a life expectancy of 50.
DEATHS = csv(year=2020, age=AGES, deaths=20)
PEOPLE = csv(year=2020, age=AGES, population=1000)
COUNTS = {"deaths.csv": DEATHS, "people.csv": PEOPLE}
GROUPED_DEATHS = csv(year=2020, age=FIVES, deaths=[100] * 20 + [20])


def triangles(ages, years):
    rows = [(y, a, y - a - before, 10) for y in years for a in ages for before in (0, 1)]
    return pd.DataFrame(rows, columns=["year", "age", "cohort", "deaths"]).to_csv(index=False)


def yearly(years, ages=AGES):
    dates = [f"{year}-01-01" for year in [*years, years[-1] + 1]]
    return {
        "deaths.csv": csv(
            year=np.repeat(years, len(ages)), age=np.tile(ages, len(years)), deaths=20
        ),
        "people.csv": csv(
            date=np.repeat(dates, len(ages)), age=np.tile(ages, len(dates)), population=1000
        ),
    }


WHOLE = {
    "infant_triangles": yearly([2019, 2020]) | {"lexis.csv": triangles([0], [2019, 2020])},
    "old_triangles": yearly([2020]) | {"lexis.csv": triangles(range(80, 101), [2020])},
    "adult_causes": {
        "deaths.csv": GROUPED_DEATHS,
        "people.csv": PEOPLE,
        "causes.csv": csv(
            year=2020,
            cause=np.repeat(["all", "external"], 36),
            age=np.tile(AGES[65:], 2),
            deaths=np.repeat([20, 1], 36),
        ),
    },
    "rates_and_some_causes": {
        "rates.csv": csv(year=2020, age=AGES, mx=0.02, exposure=1000),
        "causes.csv": csv(
            year=2020,
            cause=np.repeat(["neoplasms", "external"], 101),
            age=np.tile(AGES, 2),
            deaths=3,
        ),
    },
    "subtotal": {
        "a.csv": csv(
            year=2020,
            age=[*(f"{a}-{a + 4}" for a in FIVES[:-1]), "100+", "18+"],
            deaths=[100] * 20 + [20, 1660],
        ),
        "people.csv": PEOPLE,
    },
    "grouped_rates": {"rates.csv": csv(year=2020, age=FIVES, mx=0.02), "people.csv": PEOPLE},
    "lone_q0": COUNTS | {"q0.csv": "year,age,qx\n2021,0,0.003\n"},
}
DATASETS = WHOLE | {
    "staggered": {
        "deaths.csv": csv(year=2020, age=[0, 5, 25, 45, 65, 85], deaths=20),
        "people.csv": csv(year=2020, age=[0, 10, 30, 50, 70, 85], population=1000),
    },
    "ages_unknown": {
        "deaths.csv": csv(year=2020, age=[*AGES, "unknown"], deaths=[0] * 101 + [500]),
        "people.csv": PEOPLE,
    },
    "rate_missing": {"a.csv": csv(year=2020, age=AGES, mx=np.where(AGES == 72, np.nan, 0.02))},
    "mode_out_of_sight": {
        "a.csv": csv(year=2020, age=[0, 70, 75, 80, 85], qx=[0.1, 0.1, 0.2, 0.1, 1])
    },
    "late_triangles": yearly(list(range(2000, 2021)), AGES[80:])
    | {"lexis.csv": triangles(range(80, 101), [2019, 2020])},
    "causes_of_each_sex": {
        "a.csv": "sex,year,age,cause,deaths,population\n"
        + "".join(
            f"{sex},2020,{age},{cause},{deaths},{people}\n"
            for age in ("0-14", "15+")
            for sex, cause, deaths, people in [
                ("male", "all", 5, 100),
                ("male", "flu", 1, 100),
                ("male", "falls", 1, 100),
                ("female", "all", 4, 100),
                ("female", "flu", 2, 100),
                ("total", "all", 10, 200),
            ]
        )
    },
}


@pytest.mark.parametrize("dataset", WHOLE)
def test_a_partial_file_leaves_the_table_whole(invented, dataset):
    assert invented.row("life_expectancy", dataset, year=2020).e0 == pytest.approx(50)


def test_grouped_rates_and_single_ages_of_population_give_deaths(invented):
    assert invented.row("standardised_rates", "grouped_rates").rate == pytest.approx(2000)


@pytest.mark.parametrize(
    ("dataset", "year", "reason"),
    [
        ("lone_q0", 2021, "they stop at 0, with no open group"),
        ("rate_missing", 2020, "no group starts at 72"),
    ],
)
def test_what_is_no_life_table_is_skipped_with_its_reason(invented, dataset, year, reason):
    assert reason in invented.notes(dataset, year=year, kind="skipped", topic="life_tables")
    assert not invented.value(
        "select count(*) from life_tables where dataset = ? and year = ?", dataset, year
    )


def test_grids_that_barely_meet_give_a_warning(invented):
    assert "over 20 years wide" in invented.notes("staggered", kind="warning")


def test_the_mode_is_unknown_while_most_deaths_are_in_the_open_group(invented):
    assert np.isnan(invented.row("life_expectancy", "mode_out_of_sight").modal_age)


def test_a_few_triangles_neither_make_nor_remove_cohort_tables(invented):
    assert not invented.value(
        "select count(*) from cohort_life_tables where dataset = 'infant_triangles'"
    )
    # The triangles of 2020 put 1,005 at risk in the open group, which the cohort then enters.
    assert invented.by_age(
        "cohort_life_tables", "late_triangles", method="diagonal", cohort=1920
    ).ex[80] == pytest.approx(50 + 0.25 * np.exp(-0.4), abs=0.001)


def test_a_total_that_is_not_the_sum_of_the_sexes_takes_none_of_their_causes(invented):
    assert invented.row("standardised_rates", "causes_of_each_sex", sex="total").deaths == 20
    assert "falls has no count here" in invented.notes("causes_of_each_sex", sex="female")


def test_deaths_that_all_lack_an_age_give_no_rate_of_zero(invented):
    assert "all are of unknown age" in invented.notes("ages_unknown", kind="skipped")
    assert not invented.value(
        "select count(*) from standardised_rates where dataset = 'ages_unknown'"
    )
