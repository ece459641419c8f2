import numpy as np
import pandas as pd
import pytest
from support import csv, real_dataset

from mortalis.readers.vocabulary.text import plain

REAL_DATASETS = real_dataset("ine_spain")
DATASETS = {
    "exponential": {
        "a.csv": "sex,year,age,mx\nfemale,2000,0+,0.0125\nmale,2000,0+,0.02\nfemale,2010,0+,0.01\n"
    },
    "peaked": {"a.csv": csv(year=2000, age=[0, 60, 70, 80, 90], qx=[0, 0.2, 0.5, 0.75, 1])},
    "ageing": {
        "a.csv": csv(year=2000, age=[0, 15, 65, 85], deaths=5, population=[200, 500, 240, 60])
    },
}


def test_an_exponential_lifetime_has_its_closed_forms(invented):
    row = invented.row("life_expectancy", "exponential", sex="male")
    assert row.median_age == pytest.approx(50 * np.log(2))
    assert row.p90_age == pytest.approx(50 * np.log(10))
    assert row.life_disparity == pytest.approx(50)
    assert row.e0_sex_gap == pytest.approx(30)
    assert list(
        invented.rows("life_expectancy", "exponential", sex="female").e0_index
    ) == pytest.approx([100, 125])


def test_the_mode_of_grouped_deaths_leans_to_the_higher_neighbour(invented):
    # Deaths are 20, 40 and 30 in the sixties, seventies and eighties.
    row = invented.row("life_expectancy", "peaked")
    assert row.modal_age == pytest.approx(70 + 10 * 20 / 30)
    assert row.median_age == pytest.approx(77.5)


def test_ageing_indicators_worked_by_hand(invented):
    row = invented.row("population_structure", "ageing")
    assert list(row[["population", "share_65_plus", "ageing_index", "oldest_old_ratio"]]) == [
        1000,
        30,
        150,
        20,
    ]


@pytest.mark.parametrize(("sex", "label"), [("male", "hombres"), ("female", "mujeres")])
def test_spain_agrees_with_ine_in_every_year(real, reference, sex, label):
    ours = real.rows("life_expectancy", "ine_spain", sex=sex, geo="ES").set_index("year")
    assert list(ours.index) == list(range(1971, 2022))
    compared = 0
    for line in (reference / "published/ine/27153.csv").read_text("utf-8-sig").splitlines():
        function, of, age, year, value = line.split(";")
        if (function, plain(of)) == ("Esperanza de vida", label) and age in ("0", "65"):
            assert ours.at[int(year), f"e{age}"] == pytest.approx(
                float(value.replace(",", ".")), abs=0.07
            )
            compared += 1
    assert compared == 60


# Zhu (2022), Taules 6.1 and 6.2. She gives the mode, the median and the 90th percentile in whole years.
ZHU = pd.DataFrame(
    [
        ("male", 1975, 8.20, 28.59, 4.58, 70.53, 13.62, 76, 74, 88),
        ("male", 2020, 17.36, 113.63, 13.31, 79.59, 18.35, 86, 82, 94),
        ("female", 1975, 11.01, 41.95, 6.78, 76.25, 16.49, 82, 79, 91),
        ("female", 2020, 21.73, 157.37, 19.75, 85.06, 22.31, 90, 87, 97),
    ],
    columns=[
        *("sex", "year", "share_65_plus", "ageing_index", "oldest_old_ratio"),
        *("e0", "e65", "modal_age", "median_age", "p90_age"),
    ],
).set_index(["sex", "year"])


def beside_zhu(real, table):
    return real.rows(table, "ine_spain").set_index(["sex", "year"]).loc[ZHU.index]


def test_spain_has_the_life_expectancies_and_the_median_that_zhu_prints(real):
    ours = beside_zhu(real, "life_expectancy")
    assert ours[["e0", "e65"]].to_numpy() == pytest.approx(ZHU[["e0", "e65"]].to_numpy(), abs=0.07)
    assert list(np.floor(ours.median_age)) == list(ZHU.median_age)


def test_the_mode_and_the_90th_percentile_are_zhus_but_for_one_year_each_in_1975(real):
    ours = beside_zhu(real, "life_expectancy")
    modes, percentiles = ours.modal_age - ZHU.modal_age, np.ceil(ours.p90_age) - ZHU.p90_age
    assert dict(modes[modes != 0]) == {("female", 1975): 1}
    assert dict(percentiles[percentiles != 0]) == {("male", 1975): -1}


@pytest.mark.parametrize(("year", "within"), [(1975, 0.09), (2020, 0.015)])
def test_spains_ageing_indicators_are_only_near_those_that_zhu_prints(real, year, within):
    indicators = ["share_65_plus", "ageing_index", "oldest_old_ratio"]
    ratios = beside_zhu(real, "population_structure")[indicators] / ZHU[indicators]
    assert ratios.xs(year, level="year").to_numpy() == pytest.approx(1, abs=within)
