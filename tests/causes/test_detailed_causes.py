"""With as many people at each age as the standard has, a standardised rate is the crude one."""

import numpy as np
import pandas as pd
import pytest
from support import real_dataset

from mortalis.common.reference import reference_rows
from mortalis.readers.vocabulary.cause_groups import CauseList
from mortalis.readers.vocabulary.causes import causes_of

STANDARD = {
    int(row["age"]): float(row["weight"])
    for row in reference_rows("ref_standard_populations")
    if row["standard"] == "esp2013"
}
AGES = sorted(STANDARD)
PEOPLE = "year,sex,age,population\n" + "".join(
    f"2021,{sex},{age},{10 * STANDARD[age]:.0f}\n" for sex in ("female", "male") for age in AGES
)  # a million of each sex
ALL = np.round(
    [10 * STANDARD[age] * (0.0004 + 0.00003 * np.exp(0.097 * (age + 2))) for age in AGES]
)


def deaths(causes, sexes=("female", "male"), ages=AGES):
    """Each cause has its deaths at 60-64 and at 80-84, or as a dictionary says."""
    rows = [
        (
            2021,
            sex,
            f"{age}+" if age == AGES[-1] else f"{age}-{AGES[AGES.index(age) + 1] - 1}",
            cause,
            by_age.get(age, 0),
        )
        for sex in sexes
        for cause, count in causes.items()
        for by_age in [count if isinstance(count, dict) else {60: count, 80: count}]
        for age in ages
    ]
    return pd.DataFrame(rows, columns=["year", "sex", "age", "cause", "deaths"]).to_csv(index=False)


TOTAL = {"All causes": dict(zip(AGES, ALL, strict=True))}
NESTED = {
    "C00-D48": 100,
    "Malignant (C00-C97)": 90,
    "C33": 1,
    "Lung (C34)": 30,
    "U07.1": 20,
    "U07.2": 2,
}
GROUPS = "causes: {groups: {lung_cancer: [C33-C34], breast: [C50], both: [C00-C97, C34, U07.1]}}"
INE = {
    "001-102  I-XXII.Todas las causas": TOTAL["All causes"],
    "001-008  I.Enfermedades infecciosas y parasitarias": 50,
    "00A  Covid-19 virus identificado": 30,
    "00B  Covid-19 virus no identificado": 5,
    "009-041  II.Tumores": 100,
    "016  Otros tumores malignos digestivos": 4,
    "018  Tumor maligno de la tráquea, de los bronquios y del pulmón": 25,
}


def records():
    lines = ["sex,birth_date,death_date,cause"]
    for age, count in zip(AGES, ALL.astype(int) // 10, strict=True):
        lines += [f"{sex},{2020 - age}-09-01,2021-06-01,I219" for sex in ("female", "male")] * count
    return "\n".join([*lines, *["male,1958-09-01,2021-06-01,C61"] * 7, ""])


DATASETS = {
    "finer_nested": {"d.csv": deaths(TOTAL | NESTED), "p.csv": PEOPLE, "mortalis.yml": GROUPS},
    "finer_ine": {
        "d.csv": deaths(INE),
        "p.csv": PEOPLE,
        "mortalis.yml": "causes: {groups: {lung_cancer: [C33-C34], own: ['016', '018']}}",
    },
    "finer_identified": {"d.csv": deaths(TOTAL | {"U07.1": 20}), "p.csv": PEOPLE},
    "finer_alone": {"d.csv": deaths({"C33-C34": 30}), "p.csv": PEOPLE},
    "finer_partial": {
        "d.csv": deaths(TOTAL | {"C00-D48": 100, "C34": {60: 30, 80: None}}),
        "men.csv": deaths({"C61": 10, "C67": 3}, sexes=["male"]),
        "young.csv": deaths({"X60-X84": 10}, ages=[age for age in AGES if age < 80]),
        "p.csv": PEOPLE,
    },
    "finer_records": {
        "d.csv": records,
        "p.csv": PEOPLE,
        "mortalis.yml": "causes: {groups: {ischaemic: [I20-I25], breast: [C50], ninth: ['162']}}",
    },
}
REAL_DATASETS = real_dataset("ine_spain") | real_dataset("hcd_usa")


def causes(warehouse, dataset, **equal):
    return warehouse.rows("detailed_causes", dataset, **equal).set_index("cause")


def test_causes_within_a_chapter_have_their_own_rates_and_parents(invented):
    men = causes(invented, "finer_nested", sex="male")
    lung = men.loc["C34"]
    assert (lung["name"], lung.parent, men.parent["C00-C97"]) == (
        "Lung (C34)",
        "C00-C97",
        "neoplasms",
    )
    assert (lung.deaths, lung.crude_rate, lung.rate) == pytest.approx((60, 6, 6))
    assert (lung.rate_lower, lung.rate_upper) == pytest.approx((4.579, 7.723), abs=0.001)  # Garwood
    assert lung.years_lost == 30 * (80 - 62.5)
    assert men.deaths["neoplasms"] == 200 and "C00-D48" not in men.index
    assert causes(invented, "finer_nested", sex="total").rate["C34"] == pytest.approx(6)


def test_a_users_group_counts_each_death_once_or_is_not_made(invented):
    men = causes(invented, "finer_nested", sex="male")
    assert list(men.deaths[["lung_cancer", "both", "covid"]]) == [62, 220, 44]
    assert "breast" not in men.index
    assert "breast" in invented.notes("finer_nested", code="cause_group_not_made")


def test_ines_list_is_known_by_its_icd_codes_too(invented):
    men = causes(invented, "finer_ine", sex="male")
    assert list(men.deaths[["018", "lung_cancer", "own", "00A", "covid"]]) == [50, 50, 58, 60, 70]
    assert list(men.parent[["018", "00A"]]) == ["neoplasms", "infectious"]
    assert men["name"]["00A"] == "Covid-19 virus identificado"


def test_one_cause_needs_no_total(invented):
    assert causes(invented, "finer_alone", sex="male").rate["C33-C34"] == pytest.approx(6)


def test_what_a_file_does_not_show_is_not_taken_for_zero(invented):
    men, both = (causes(invented, "finer_partial", sex=sex) for sex in ("male", "total"))
    assert men.deaths["C67"] == 6 and "C67" not in both.index
    assert "C34" not in men.index
    assert "C34" in invented.notes("finer_partial", code="detailed_cause_left_out")
    assert np.isnan(men.rate["X60-X84"]) and men.years_lost["X60-X84"] == 175


def test_a_cause_of_one_sex_counts_for_both_together(invented):
    assert causes(invented, "finer_partial", sex="total").rate["C61"] == pytest.approx(1)
    assert "C61" not in causes(invented, "finer_partial", sex="female").index


def test_in_records_a_code_that_is_not_there_had_no_deaths(invented):
    both = causes(invented, "finer_records", sex="total")
    assert list(both.deaths[["C61", "breast"]]) == [7, 0]
    assert (
        both.deaths["ischaemic"]
        == both.deaths["I21"]
        == both.deaths["I21.9"]
        == 2 * (ALL // 10).sum()
    )
    assert both.rate["C61"] == pytest.approx(0.35)
    assert "ninth" not in both.index


@pytest.mark.parametrize(
    ("labels", "codes", "members"),
    [
        (["C00-C26", "C30-C97", "D00-D48"], ["C00-C97"], ["C00-C26", "C30-C97"]),
        (["C33-C34"], ["C34"], None),
        (["C33"], ["C33-C34"], None),
        (["140-239", "162"], ["C33-C34", "162"], ["162"]),
        (["Flu", "Falls"], ["flu"], ["Flu"]),
        (["Flu", "Falls"], ["flu", "Colds"], None),
    ],
)
def test_a_group_is_made_only_of_what_fills_it(labels, codes, members):
    entries = {entry.label: entry for entry in causes_of(labels).values()}
    assert CauseList(entries, dict.fromkeys(entries, ()), False).members(codes) == members


def test_respiratory_disease_in_spanish_men_is_as_zhu_prints(real):
    assert causes(real, "ine_spain", sex="male", year=2020).rate["respiratory"] == pytest.approx(
        115.9, abs=0.05
    )


@pytest.mark.parametrize(("dataset", "parent"), [("hcd_usa", "circulatory"), ("hcd_usa", "other")])
def test_the_hcds_finer_causes_sum_to_their_group(real, dataset, parent):
    rows = causes(real, dataset, sex="female", year=2018)
    parts = rows[rows.parent == parent]
    assert len(parts) > 2
    for column in ("deaths", "rate", "years_lost"):
        assert parts[column].sum() == pytest.approx(rows[column][parent], rel=1e-4)


def test_covid_is_shown_where_only_identified_cases_are_listed(invented):
    covid = causes(invented, "finer_identified", sex="male").loc["covid"]
    assert covid.deaths == 40 and "U07.1 alone" in covid["name"]
