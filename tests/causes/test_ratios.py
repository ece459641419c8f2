"""Premature rates, indirect standardisation, infant mortality and the base year, by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import ABRIDGED, csv, makeham, real_dataset

WIDTHS = np.diff([*ABRIDGED, 90])
RATES = makeham(np.array(ABRIDGED) + WIDTHS / 2)
ESP = np.array([1, 4, 5.5, 5.5, 5.5, 6, 6, 6.5, 7, 7, 7, 7, 6.5, 6, 5.5, 5, 4, 2.5, 2.5])
GROUPS = csv(year=2020, age=ABRIDGED, deaths=1e4 * WIDTHS * RATES, population=1e4 * WIDTHS)
UNDER_75 = "standardised: {ages: [0, 74]}"


def two_places(one, other, whole=""):
    return (
        "geo,year,age,deaths,population\n"
        f"{one},2020,0-64,10,9000\n{one},2020,65+,40,1000\n"
        f"{other},2020,0-64,10,1000\n{other},2020,65-79,50,800\n{other},2020,80+,30,200\n{whole}"
    )


def years(last_ages):
    return pd.concat(
        pd.DataFrame({"year": year, "age": np.arange(101).clip(0, last), "population": 1e4})
        .assign(deaths=1e4 * makeham(np.arange(101), 0.98 ** (year - 2000)))
        .groupby(["year", "age"], as_index=False)
        .sum()
        for year, last in enumerate(last_ages, 2000)
    ).to_csv(index=False)


DATASETS = {
    "premature": {"a.csv": GROUPS, "mortalis.yml": UNDER_75},
    "premature_extract": {
        "a.csv": GROUPS.partition("2020,75")[0].replace("2020,70", "2020,70-74"),
        "mortalis.yml": UNDER_75,
    },
    "premature_own_standard": {
        "a.csv": GROUPS,
        "mortalis.yml": f"{UNDER_75}\nstandard_population: {dict(zip(ABRIDGED, ESP[:16].tolist(), strict=False))}",
    },
    "premature_mid_group": {"a.csv": GROUPS, "mortalis.yml": "standardised: {ages: [0, 72]}"},
    "smr_pooled": {"a.csv": two_places("Young", "Old")},
    "smr_total": {
        "a.csv": two_places("Young", "Old", "Total,2020,0-64,20,1e4\nTotal,2020,65+,120,2e3")
    },
    "smr_country": {
        "a.csv": two_places("ES11", "ES12", "ES,2020,0-64,100,1e5\nES,2020,65+,500,1e4")
    },
    "smr_grids": {
        "a.csv": two_places(
            "ES11", "ES12", "ES,2020,0-64,100,1e5\nES,2020,65-79,160,8e3\nES,2020,80+,340,2e3"
        )
    },
    "infant_rate": {
        "a.csv": "sex,year,age,deaths,population\n"
        + "".join(
            f"{s},2020,0,{n},900\n{s},2020,1+,900,7e4\n" for s, n in [("male", 4), ("female", 2)]
        ),
        "births.csv": "sex,year,births\nmale,2020,1000\nfemale,2020,500\n",
    },
    "two_open_ages": {"a.csv": years([85, 85, 100, 100])},
    "base_2002": {"a.csv": years([85, 85, 100, 100]), "mortalis.yml": "base_year: 2002"},
    "base_1990": {"a.csv": years([100]), "mortalis.yml": "base_year: 1990"},
}
REAL_DATASETS = (
    real_dataset("spain_regions") | real_dataset("ine_spain") | real_dataset("hmd_australia")
)


@pytest.mark.parametrize("dataset", ["premature", "premature_extract", "premature_own_standard"])
def test_a_premature_rate_weighs_the_ages_under_75_alone(invented, dataset):
    row = invented.row("standardised_rates", dataset)
    assert row.rate == pytest.approx(1e5 * np.average(RATES[:16], weights=ESP[:16]))
    assert (row.deaths, row.last_age) == (pytest.approx(1e4 * WIDTHS[:16] @ RATES[:16]), 74)


def test_a_limit_within_an_age_group_gives_no_rate(invented):
    assert "standardised.ages" in invented.notes("premature_mid_group", code="no_standardised_rate")


def test_a_change_of_grid_is_marked(invented):
    rates = invented.rows("standardised_rates", "two_open_ages")
    assert list(rates.is_break) == [False, False, True, False]
    assert list(rates.oldest_group) == [85, 85, 95, 95]


def test_spains_rates_break_in_1981(real):
    rates = real.rows("standardised_rates", "ine_spain", sex="male", cause="all")
    assert list(rates.year[rates.is_break]) == [1981]


def test_places_of_no_country_are_set_against_their_sum(invented):
    young = invented.row("mortality_ratios", "smr_pooled", geo="Young")
    assert young.expected == pytest.approx(9000 * 20 / 10_000 + 1000 * 120 / 2000)
    assert young.smr == pytest.approx(50 / 78) and pd.isna(young.reference_geo)
    assert young.smr_lower == pytest.approx(stats.chi2.ppf(0.025, 100) / 2 / 78)
    assert young.smr_upper == pytest.approx(stats.chi2.ppf(0.975, 102) / 2 / 78)


def test_a_region_is_set_against_its_country(invented):
    ratios = invented.rows("mortality_ratios", "smr_country")
    assert list(ratios.expected) == pytest.approx([9 + 50, 1 + 50])
    assert set(ratios.reference_geo) == {"ES"}


def test_each_place_meets_its_reference_on_its_own_grid(invented):
    ratios = invented.rows("mortality_ratios", "smr_grids")
    assert list(ratios.expected) == pytest.approx([9 + 50, 1 + 16 + 34])


def test_expected_deaths_sum_to_the_observed_over_all_regions(real):
    sums = real.rows("mortality_ratios", "spain_regions").groupby(["sex", "year"])
    assert set(sums.size()) == {19}
    assert sums.expected.sum().to_numpy() == pytest.approx(sums.deaths.sum())


def test_infant_deaths_are_per_thousand_births(invented):
    rates = invented.rows("infant_mortality", "infant_rate").set_index("sex")
    assert rates.rate.to_dict() == pytest.approx({"female": 4, "male": 4, "total": 4})
    assert rates.rate_upper["total"] == pytest.approx(stats.chi2.ppf(0.975, 14) / 2 / 1.5)


def test_australias_infant_mortality_is_its_infant_deaths_over_its_births(real, reference):
    def table(name):
        [file] = (reference / "data/hmd_australia").glob(name)
        return pd.read_csv(file, sep=r"\s+", skiprows=2, dtype={"Age": str}).query("Year == 1950")

    deaths, births = (
        table("*Deaths_lexis*").query("Age == '0'").Male.astype(float).sum(),
        table("*Births.txt").Male.sum(),
    )
    row = real.row("infant_mortality", "hmd_australia", sex="male", year=1950)
    assert row.rate == pytest.approx(1000 * deaths / births)


@pytest.mark.parametrize(("dataset", "base"), [("two_open_ages", 2000), ("base_2002", 2002)])
def test_every_index_and_ratio_has_the_one_base(invented, dataset, base):
    rows = invented.rows("life_expectancy", dataset).set_index("year")
    assert list(rows.e0_index) == pytest.approx(list(100 * rows.e0 / rows.e0[base]))
    assert rows.e65_index[base] == pytest.approx(100)
    curve = invented.by_age("graduated_life_tables", dataset, year=2003, method="spline")
    assert set(curve.first_year) == {base}
    ratios = curve.qx_ratio_to_first_year
    assert ratios[60] == pytest.approx(0.98 ** (2003 - base), abs=0.002)
    assert pd.isna(ratios[90]) == (base == 2000)


def test_a_base_year_with_no_table_gives_no_index(invented):
    assert pd.isna(invented.row("life_expectancy", "base_1990").e0_index)
    assert "1990" in invented.notes("base_1990", code="base_year_missing")


def test_a_place_called_total_is_not_one_more_in_the_pool(invented):
    assert set(invented.rows("mortality_ratios", "smr_total").geo) == {"Young", "Old"}
