"""Lists of causes, on three age groups."""

import io
import zipfile

import pandas as pd
import pytest
from support import Real, csv, read, reference_folder

from mortalis.readers.vocabulary import icd

AGES = ["0-49", "50-74", "75+"]
PEOPLE = csv(year=2020, age=AGES, population=[60_000, 30_000, 10_000])
CANCER, HEART, LUNGS, INJURY, REST = (
    (11, 90, 150),
    (7, 80, 290),
    (2, 15, 70),
    (25, 10, 12),
    (15, 45, 178),
)
ALL = (60, 240, 700)
LUNG_CANCER = (3, 31, 26)


def deaths(causes):
    rows = (
        f'2020,{age},"{k}",{n}\n'
        for k, own in causes.items()
        for age, n in zip(AGES, own, strict=True)
    )
    return "year,age,cause,deaths\n" + "".join(rows)


def dataset(causes, settings="", **more):
    return {"d.csv": deaths(causes), "p.csv": PEOPLE, "mortalis.yml": settings, **more}


def plus(*causes):
    return tuple(map(sum, zip(*causes, strict=True)))


GROUPS = {"C00-D48": CANCER, "I00-I99": HEART, "J00-J99": LUNGS, "V01-Y98": INJURY}
SOUND = {
    "any_total": GROUPS | {"Other": REST, "The lot": ALL},
    "named_subtotal": GROUPS | {"Other": REST, "Big two": plus(CANCER, HEART), "all": ALL},
    "range_across_groups": GROUPS | {"C00-J99": plus(CANCER, HEART, LUNGS), "all": ALL},
    "named_part_no_total": GROUPS | {"Other": REST, "Cancer of the lung": LUNG_CANCER},
    "part_of_no_known_name": GROUPS | {"Other": REST, "Smoking": LUNG_CANCER, "all": ALL},
    "rest_of_a_range": {"C33-C34": LUNG_CANCER, "Rest of neoplasms (C00-D48)": (8, 59, 124), "I00-I99": HEART, "all": ALL},
    "injuries_by_nature": {"C00-D48": CANCER, "S00-T98": INJURY, "X60-X84": (9, 3, 1), "Other": plus(HEART, LUNGS, REST)},
    "cause_across_chapters": GROUPS | {"F00-F99": (5, 20, 80), "G00-G99": (10, 25, 98), "Dementia (F01-F03, G30)": (0, 12, 120), "all": ALL},
}  # fmt: skip
# Forty codes of eight groups, none of them rare.
LEADING = {f"{code}{n}": (10 + n, 50 + 3 * n, 90 + 7 * n) for code in ("A0", "C1", "E1", "F0", "G2", "I2", "J1", "X7") for n in range(5)}  # fmt: skip
DATASETS = {name: dataset(causes) for name, causes in SOUND.items()} | {
    "part_in_another_file": dataset(GROUPS | {"Other": REST}, **{"lung.csv": deaths({"C34": LUNG_CANCER, "Stroke": (1, 9, 60)})}),
    "group_over_two_files": dataset({"C00-C49": LUNG_CANCER, "all": ALL}, **{"more.csv": deaths({"C50-D48": (8, 59, 124)})}),
    "leading_codes": dataset(LEADING | {"all": (900, 4000, 7000)}),
    "two_chapters": dataset({"C00-D48": CANCER, "I00-I99": HEART}),
    "two_names": dataset({"Cancer": CANCER, "Heart disease": HEART}),
    "labels_of_no_meaning": dataset({"Natural": (35, 230, 688), "Violent": INJURY}),
    "vouched_for": dataset({"Natural": (35, 230, 688), "Violent": INJURY}, "input: {causes_are: all}"),
    "total_of_two_chapters": dataset({"C00-D48": CANCER, "I00-I99": HEART, "Both": plus(CANCER, HEART)}),
    "part_above_its_chapter": dataset({"I00-I99": LUNGS, "I20-I25": HEART, "all": ALL}),
    "one_code_of_a_category": dataset({"K70.9": LUNGS, "all": ALL}, "causes: {groups: {mine: [K70]}}"),
    "mixed_tally": dataset({"K70": (1, 0, 0), "K70.3": LUNGS, "all": ALL}),
    "three_characters": dataset({"U07": LUNGS, "all": ALL}),
}  # fmt: skip


def germany():
    """The WHO's file has no population. Any will do."""
    ages = [0, 1, 2, 3, 4, *range(5, 90, 5)]
    people = [4e5] * 5 + [2.4e6] * 16 + [1.2e6]
    return csv(geo="DE", sex="male", year=2021, age=ages, population=people)


def spain():
    return csv(
        geo="ES",
        sex=["female"] * 3 + ["male"] * 3,
        year=2021,
        age=AGES * 2,
        population=[14e6, 7.5e6, 2.3e6] * 2,
    )


def who_rows(country, year):
    lines = (reference_folder() / "world/who/Morticd10_part6").read_text().splitlines()
    return "\n".join(
        [lines[0], *(line for line in lines if line.startswith(f"{country},,,{year},"))]
    )


REAL_DATASETS = {
    "who_hidden": {"deaths.zip": Real("more_world/who/morticd10_add.zip"), "people.csv": germany},
    "who_spain": {"Morticd10": lambda: who_rows(4280, 2021), "people.csv": spain},
}


def by_cause(warehouse, table, dataset, **equal):
    return warehouse.rows(table, dataset, **equal).set_index("cause").deaths


@pytest.mark.parametrize("name", [*SOUND, "part_in_another_file", "group_over_two_files"])
def test_each_death_counts_once(invented, name):
    found = by_cause(invented, "standardised_rates", name)
    assert found[["all", "neoplasms"]].tolist() == [1000, 251]
    assert not invented.row("life_expectancy", name).is_doubtful


@pytest.mark.parametrize(
    ("name", "chapter"), [("two_chapters", "neoplasms"), ("two_names", "Cancer")]
)
def test_a_few_causes_have_their_rates_and_no_life_table(invented, name, chapter):
    assert by_cause(invented, "detailed_causes", name)[chapter] == 251
    assert invented.value("select count(*) from life_tables where dataset = ?", name) == 0


def test_a_long_list_of_leading_codes_does_not_pass_for_their_groups(invented):
    found = by_cause(invented, "standardised_rates", "leading_codes")
    assert found.to_dict() == {"all": 11_900, "other": 11_900}


def test_causes_that_may_not_be_all_are_doubted_until_the_user_says(invented):
    names = ["labels_of_no_meaning", "total_of_two_chapters", "vouched_for"]
    assert [invented.row("life_expectancy", name).is_doubtful for name in names] == [
        True,
        True,
        False,
    ]


def test_a_cause_above_the_one_that_holds_it_is_a_doubt(invented):
    assert "377 deaths" in invented.row("screening", "part_above_its_chapter", test="unused").detail


def test_one_code_is_not_its_category(invented):
    found = by_cause(invented, "detailed_causes", "one_code_of_a_category")
    assert found.to_dict() == {"K70.9": 87, "other": 1000}


def test_a_category_with_fewer_deaths_than_its_code_is_the_rest_of_it(invented):
    assert by_cause(invented, "detailed_causes", "mixed_tally")[["K70", "K70.3"]].tolist() == [
        88,
        87,
    ]


def test_u07_is_covid_in_a_list_of_three_characters(invented):
    assert by_cause(invented, "detailed_causes", "three_characters")["covid"] == 87


@pytest.mark.parametrize(
    "code", ["K70", "K70.0", "K70.9", "K70.19", "K70.90", "K99.99", "K70.9-K71", "K70.1-K70"]
)
def test_a_code_is_spelt_as_it_was_read(code):
    assert icd.spelt(icd.spans_of(code)) == code


def test_an_icd_block_called_other_holds_its_codes(tmp_path):
    rows, _ = read(
        tmp_path, {"a.csv": deaths({"Other heart diseases (I30-I51)": HEART, "I50": LUNGS})}
    )
    assert rows.groupby("measure").value.sum().to_dict() == {
        "cause_deaths": 377,
        "nested_deaths": 87,
    }


def test_alcoholic_liver_disease_in_spain_is_the_sum_of_its_codes(real):
    rows = pd.read_csv(io.StringIO(who_rows(4280, 2021)))
    of_codes = rows[rows.Cause.str.startswith("K70")].groupby("Cause").Deaths1.sum()
    found = real.rows("detailed_causes", "who_spain", sex="total").set_index("cause")
    assert (
        found.deaths[["K70", "K70.9"]].tolist() == [of_codes.sum(), of_codes["K709"]] == [1375, 263]
    )
    assert found.parent[["K70", "K70.9"]].tolist() == ["digestive", "K70"]


def test_germanys_hidden_cells_stay_with_their_causes(real, reference):
    book = zipfile.ZipFile(reference / "more_world/who/morticd10_add.zip").read("Germany.xlsx")
    rows = pd.read_excel(io.BytesIO(book), engine="calamine").query("Year == 2021 and Sex == 1")
    found = by_cause(real, "standardised_rates", "who_hidden", sex="male", year=2021)
    assert found["all"] == pytest.approx(515_559)
    for cause, first, end in [
        ("neoplasms", "C", "D49"),
        ("circulatory", "I", "J"),
        ("external", "V", "Z"),
    ]:
        totals = rows.Deaths1[rows.Cause.between(first, end)]
        # A hidden total is 1 or 2.
        assert totals.sum() < found[cause] < totals.sum() + 2 * totals.isna().sum()
