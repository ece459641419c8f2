import numpy as np
import pytest
from support import csv, real_dataset

REAL_DATASETS = real_dataset("ine_spain")

AGES = ["0", "1-39", "40-79", "80+"]
PEOPLE = csv(year=2000, age=AGES, population=[100, 4000, 4000, 500])


def causes(**deaths):
    return csv(
        year=2000,
        cause=np.repeat(list(deaths), 4),
        age=AGES * len(deaths),
        deaths=np.ravel(list(deaths.values())),
    )


BY_CAUSE = {
    "people.csv": PEOPLE,
    "causes.csv": causes(all=[1, 4, 40, 50], Tumores=[0, 2, 20, 10], falls=[0, 1, 0, 0]),
}
DATASETS = {
    "by_cause": BY_CAUSE,
    "esp1976": {**BY_CAUSE, "mortalis.yml": "standard_population: esp1976\napvp: {ages: [0, 39]}"},
    "who2000": {**BY_CAUSE, "mortalis.yml": "standard_population: who2000\napvp: {ages: [1, 69]}"},
    "own_standard": {**BY_CAUSE, "mortalis.yml": "standard_population: {0: 3, 40: 1}"},
    "one_cause": {
        "people.csv": PEOPLE,
        "causes.csv": causes(neoplasms=[0, 2, 20, 10]),
        "deaths.csv": csv(year=2000, age=AGES, deaths=[1, 4, 40, 50]),
    },
    "no_infants": {
        "a.csv": csv(year=2000, age=AGES, deaths=[0, 4, 40, 50], population=[0, 4000, 4000, 500])
    },
    "one_cause_alone": {"people.csv": PEOPLE, "causes.csv": causes(neoplasms=[0, 2, 20, 10])},
    "halves": {
        "a.csv": csv(
            year=2000,
            age=np.tile(range(101), 2),
            cause=np.repeat(["external", "other"], 101),
            deaths=10,
            population=1000,
        )
    },
    "cause_of_one_sex": {
        "a.csv": "sex,year,age,cause,deaths,population\n"
        + "".join(
            f"{sex},2000,{age},{cause},{deaths},100\n"
            for age in ("0-49", "50+")
            for sex, cause, deaths in [
                ("male", "all", 5),
                ("male", "prostate", 1),
                ("male", "flu", 1),
                ("female", "all", 4),
                ("female", "flu", 2),
            ]
        )
    },
}


def test_other_is_the_rest_and_own_labels_are_kept(invented):
    deaths = invented.rows("standardised_rates", "by_cause").set_index("cause").deaths
    assert deaths.to_dict() == {"all": 95, "neoplasms": 32, "falls": 1, "other": 62}
    assert invented.value("select parent from causes where cause = 'falls'") == "all"


@pytest.mark.parametrize(
    ("dataset", "rate"),
    [
        ("by_cause", 1000 * 0.01 + 46_000 * 0.001 + 48_000 * 0.01 + 5000 * 0.1),
        ("no_infants", 47_000 * 0.001 + 48_000 * 0.01 + 5000 * 0.1),
        ("esp1976", 1600 * 0.01 + 55_400 * 0.001 + 41_000 * 0.01 + 2000 * 0.1),
        ("who2000", (65_530 * 5 / 4100 + 32_960 * 0.01 + 1545 * 0.1) / 1.00035),
        ("own_standard", 75_000 * 5 / 4100 + 25_000 * 90 / 4500),
    ],
)
def test_the_standard_is_collapsed_to_the_grid_of_the_data(invented, dataset, rate):
    assert invented.row("standardised_rates", dataset, cause="all").rate == pytest.approx(rate)


def test_years_lost_run_from_the_midpoint_to_the_limit(invented):
    row = invented.row("apvp", "by_cause", cause="all")
    assert (row.deaths, row.years_lost) == (44, 4 * 59.5 + 40 * 20)
    assert row.mean_years_lost == pytest.approx(1038 / 44)
    assert row.rate == pytest.approx(1e5 * 1038 / 8000)
    assert row.standardised_rate == pytest.approx(1e5 * (46 * 238 + 48 * 800) / 4000 / 94)
    assert invented.row("apvp", "esp1976", cause="all").years_lost == 39.5 + 4 * 19.5


def test_a_group_across_the_limit_is_left_out_with_a_warning(invented):
    assert invented.row("apvp", "who2000", cause="all").last_age == 39
    assert "Only ages 1 to 39" in invented.notes("who2000", kind="warning")


def test_removing_half_of_a_constant_hazard_doubles_life_expectancy(invented):
    row = invented.row("cause_deleted_life_expectancy", "halves", cause="external")
    assert (row.e0, row.e0_gain) == pytest.approx((100, 50), abs=0.01)


def test_some_causes_are_never_taken_for_all_deaths(invented):
    assert invented.row("standardised_rates", "one_cause", cause="other").deaths == 63
    assert invented.value("select count(*) from life_tables where dataset = 'one_cause_alone'") == 0
    assert "no complete total" in invented.notes("one_cause_alone", kind="skipped")


def test_a_cause_of_one_sex_counts_in_both_together(invented):
    deaths = (
        invented.rows("standardised_rates", "cause_of_one_sex", sex="total")
        .set_index("cause")
        .deaths
    )
    assert deaths.to_dict() == {"all": 18, "prostate": 2, "flu": 6, "other": 10}


def tenfold_rate(real, year, sex, cause):
    """Chapter 4 of Zhu (2022) prints its standardised rates ten times too high."""
    return 10 * real.row("standardised_rates", "ine_spain", year=year, sex=sex, cause=cause).rate


@pytest.mark.parametrize(
    ("sex", "cause", "printed", "rounded_to"),
    [
        ("male", "circulatory", 2677, 1),
        ("male", "respiratory", 1159, 1),
        ("female", "digestive", 314, 1),
        ("male", "neoplasms", 3120, 10),
        ("female", "infectious", 1130, 10),
        ("male", "infectious", 2000, 100),
    ],
)
def test_spain_2020_has_the_rates_that_zhu_prints(real, sex, cause, printed, rounded_to):
    assert tenfold_rate(real, 2020, sex, cause) == pytest.approx(printed, abs=rounded_to / 2)


def test_the_nervous_rate_that_zhu_prints_for_men_is_ours_for_women(real):
    men, women = (round(tenfold_rate(real, 2020, sex, "nervous")) for sex in ("male", "female"))
    assert men > women == 498


@pytest.mark.parametrize(
    ("year", "sex", "cause", "printed"),
    [
        (1980, "male", "circulatory", 8682),
        (1980, "female", "circulatory", 6917),
        (1980, "male", "digestive", 1135),
        (1985, "female", "endocrine", 472),
        (1989, "male", "external", 895),
    ],
)
def test_rates_of_the_1980s_are_below_those_that_zhu_has_from_the_hcd(
    real, year, sex, cause, printed
):
    assert 0.92 < tenfold_rate(real, year, sex, cause) / printed < 0.99


@pytest.mark.parametrize(
    ("cause", "men", "women"),
    [
        ("all", 1186.13, 725.10),
        ("infectious", 200.96, 113.10),
        ("neoplasms", 312.36, 156.95),
        ("circulatory", 267.69, 180.14),
        ("external", 45.71, 18.65),
    ],
)
def test_spain_2020_standardised_rates_match_our_separate_calculation(real, cause, men, women):
    rates = (
        real.rows("standardised_rates", "ine_spain", year=2020, cause=cause).set_index("sex").rate
    )
    assert (rates["male"], rates["female"]) == pytest.approx((men, women), rel=0.0005)


@pytest.mark.parametrize(
    ("cause", "men", "women"), [("all", 1_592_294, 810_054.5), ("neoplasms", 556_985, 377_958.5)]
)
def test_spain_2020_years_of_life_lost_match_our_separate_calculation(real, cause, men, women):
    years = real.rows("apvp", "ine_spain", year=2020, cause=cause).set_index("sex").years_lost
    assert (years["male"], years["female"]) == (men, women)


@pytest.mark.parametrize(("sex", "second"), [("male", "digestive"), ("female", "neoplasms")])
def test_mean_years_lost_rank_spains_causes_as_zhu_ranks_its_regions(real, sex, second):
    rows = real.rows("apvp", "ine_spain", year=2020, sex=sex)
    ranked = list(rows.sort_values("mean_years_lost", ascending=False).cause)
    assert (ranked[0], ranked[1], ranked[-1]) == ("external", second, "mental")


def test_the_two_totals_of_spain_differ_with_a_note(real):
    assert "The deaths by cause total" in real.notes("ine_spain")
    assert real.rows("cause_death_rates", "ine_spain", year=2020).cause.nunique() == 11
