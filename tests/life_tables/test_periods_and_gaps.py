"""Deaths summed over periods, left out as zeros, or hidden. Each is worked by hand."""

import numpy as np
import pandas as pd
import pytest
from support import ABRIDGED, csv, makeham

TWO_AGES = ["0-64", "65+"]
WIDTHS = np.diff([*ABRIDGED, 90])
RATES = makeham(np.array(ABRIDGED) + WIDTHS / 2)


def people(column, **by_time):
    times = [time.strip("_").replace("_", "-") for time in by_time]
    sizes = np.repeat(list(by_time.values()), 2)
    return csv(**{column: np.repeat(times, 2)}, age=TWO_AGES * len(times), population=sizes)


def deaths_in(period):
    return csv(year=period, age=TWO_AGES, deaths=[30, 300])


def register(size, without=(), **total):
    """Rows only for the ages with a death."""
    rows = pd.DataFrame({"year": 2019, "age": ABRIDGED, "deaths": (size * WIDTHS * RATES).round()})
    rows["age"] = [*[f"{a}-{a + n - 1}" for a, n in zip(ABRIDGED, WIDTHS, strict=True)][:-1], "85+"]
    rows = rows[(rows.deaths > 0) & ~rows.age.isin(without)]
    extra = "".join(f"2019,total,{rows.deaths.sum() + more}\n" for more in total.values())
    return {
        "deaths.csv": rows.to_csv(index=False) + extra,
        "people.csv": csv(year=2019, age=ABRIDGED, population=size * WIDTHS),
    }


def causes(hidden, flu):
    """100 deaths of each sex at each age, `flu` of them from flu; men's is hidden at one age."""
    rows = [
        f"2019,{sex},{age},{cause},{'' if (sex, age, cause) == ('male', hidden, 'flu') else n},{people}"
        for sex in ("female", "male")
        for age, people in [("0-14", 5e6), ("15-64", 5e5), ("65+", 4e4)]
        for cause, n in [("all", 100 * flu), ("flu", flu), ("falls", 2 * flu)]
    ]
    return {"a.csv": "\n".join(["year,sex,age,cause,deaths,population", *rows])}


DATASETS = {
    "period_of_years": {
        "d.csv": deaths_in("2018-2020"),
        "p.csv": people("year", _2017=1, _2018=1000, _2019=1100, _2020=1500),
    },
    "period_of_ends": {
        "d.csv": deaths_in("2018-2020"),
        "p.csv": people("date", _2018_01_01=1000, _2020_01_01=1200, _2021_01_01=1400),
    },
    "period_of_its_mean": {
        "d.csv": deaths_in("2018-2020"),
        "p.csv": people("year", _2018_2020=1000),
    },
    "split_year": {"d.csv": deaths_in("2019/20"), "p.csv": people("date", _2020_01_01=4000)},
    "register": register(100),
    "register_of_a_row_lost": register(300, without=["75-79"]),
    "register_short_of_its_total": register(100, more=4),
    "hidden_cause": causes("0-14", 10),
}


@pytest.mark.parametrize(
    ("dataset", "exposure"),
    [
        ("period_of_years", 1000 + 1100 + 1500),
        ("period_of_ends", 2 * 1100 + 1300),
        ("period_of_its_mean", 3 * 1000),
        ("split_year", 4000),
    ],
)
def test_deaths_of_a_period_meet_the_exposure_of_all_of_it(invented, dataset, exposure):
    rates = invented.rows("death_rates", dataset)
    assert list(rates.year) == [2019, 2019] and list(rates.deaths) == [30, 300]
    assert list(rates.exposure) == pytest.approx([exposure] * 2)


def test_the_population_of_a_period_is_not_its_person_years(invented):
    assert invented.row(
        "population_structure", "period_of_ends", year=2019
    ).population == pytest.approx(2 * 3500 / 3)


def test_an_age_with_no_row_in_a_register_had_no_deaths(invented):
    deaths = invented.by_age("death_rates", "register").deaths
    assert deaths.to_dict() == dict(zip(ABRIDGED, (100 * WIDTHS * RATES).round(), strict=True))
    assert (deaths == 0).sum() > 5


@pytest.mark.parametrize("dataset", ["register_of_a_row_lost", "register_short_of_its_total"])
def test_a_row_that_was_lost_is_no_zero(invented, dataset):
    query = "select count(*) from life_expectancy where dataset = ? and e0 is not null"
    assert invented.value(query, dataset) == 0


@pytest.mark.parametrize(("sex", "sexes"), [("male", 1), ("total", 2)])
def test_a_hidden_count_has_no_rate_and_its_cause_no_sum(invented, sex, sexes):
    by_age = invented.by_age("cause_death_rates", "hidden_cause", sex=sex, cause="flu")
    assert by_age.deaths.to_dict() == {15: 10 * sexes, 65: 10 * sexes}
    sums = invented.rows("standardised_rates", "hidden_cause", sex=sex).set_index("cause").deaths
    assert (sums / sexes).to_dict() == {"all": 3000, "falls": 60, "other": 2940}


def test_the_other_sex_keeps_the_cause(invented):
    assert (
        invented.row("standardised_rates", "hidden_cause", sex="female", cause="flu").deaths == 30
    )
