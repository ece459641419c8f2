import numpy as np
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


@pytest.mark.parametrize(
    ("sex", "e0_1975", "ages_2020"),
    [("male", 70.53, [86, 82.3, 93.2]), ("female", 76.25, [90, 87.6, 96.4])],
)
def test_spain_agrees_with_zhu(real, sex, e0_1975, ages_2020):
    ours = real.rows("life_expectancy", "ine_spain", sex=sex).set_index("year")
    assert ours.e0[1975] == pytest.approx(e0_1975, abs=0.05)
    assert list(ours.loc[2020, ["modal_age", "median_age", "p90_age"]]) == pytest.approx(
        ages_2020, abs=1
    )
