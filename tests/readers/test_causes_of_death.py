import pytest
from support import Real, read

from mortalis.common.errors import InputError

REAL_DATASETS = {"hcd_usa": {"files": Real("data/hcd_usa")}}
HCD = """country,year,sex,list,agf,cause,total,d0,d1,d5,d85p,d85,d90p
FRATNP,2000,1,short,1,0,20,1,2,3,14,.,.
FRATNP,2000,1,short,1,7,6,0,0,1,5,.,.
FRATNP,2000,1,short,1,8,2.5,0,0,0,2.5,.,.
"""


def by_cause(tmp_path, rows):
    content = "year,age,cause,deaths\n" + "".join(f'{y},0+,"{c}",{n}\n' for y, c, n in rows)
    return read(tmp_path, {"a.csv": content})[0].groupby(["year", "cause"]).value.sum().to_dict()


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("U07.1", "infectious"),
        ("U072", "infectious"),
        ("U07.0", "other"),
        ("B99", "infectious"),
        ("c34.9", "neoplasms"),
        ("D48", "neoplasms"),
        ("D50", "other"),
        ("H95", "nervous"),
        ("I10X", "circulatory"),
        ("X70 Hanging", "external"),
        ("Digestive (K00-K92)", "digestive"),
        ("C00-E90", "C00-E90"),
    ],
)
def test_an_icd_code_falls_in_the_group_whose_range_holds_it(tmp_path, code, cause):
    rows = [(2020, "all", 5), (2020, code, 5)]  # the list has every death
    assert by_cause(tmp_path, rows) == {(2020, "all"): 5, (2020, cause): 5}


@pytest.mark.parametrize(
    ("codes", "cause"),
    [
        (["C34"], "other"),
        (["Malignant neoplasms (C00-C97)"], "other"),
        (["Malignant neoplasms [C00-C97]", "#Benign neoplasms (D00-D48)"], "neoplasms"),
        (["I00-I78", "I80-I99"], "circulatory"),
        (["Suicide (*U03,X60-X84,Y87.0)"], "other"),
        (["E800-E999"], "external"),
        (["Diseases of the heart and vessels (390-459)"], "circulatory"),
        (["E950-E959"], "other"),
        (["Neubildungen"], "neoplasms"),
        (["Maladies de l'appareil respiratoire"], "respiratory"),
    ],
)
def test_codes_pass_for_a_group_only_if_they_cover_it(tmp_path, codes, cause):
    rows = [(2020, "all", 50), *((2020, code, 5) for code in codes)]
    assert by_cause(tmp_path, rows) == {(2020, "all"): 50, (2020, cause): 5 * len(codes)}


def test_a_tally_of_every_code_that_occurred_needs_no_total(tmp_path):
    codes = [f"{letter}{number}" for letter in "ACEFGIJKX" for number in (10, 15, 20, 25)]
    assert by_cause(tmp_path, [(2020, code, 1) for code in codes])[2020, "neoplasms"] == 4


def test_a_code_is_not_added_to_the_name_of_its_group(tmp_path):
    assert by_cause(tmp_path, [(2020, "Neoplasms", 9), (2020, "C34", 4)]) == {
        (2020, "neoplasms"): 9
    }


@pytest.mark.parametrize(("nature", "cause"), [("S00-T98", "V01-Y98"), ("800-999", "E800-E999")])
def test_an_injury_counts_once(tmp_path, nature, cause):
    assert by_cause(tmp_path, [(2020, nature, 7), (2020, cause, 7)]) == {(2020, "external"): 7}


def test_a_blank_cause_is_unknown_unless_it_may_be_the_total(tmp_path):
    named = [(2020, "neoplasms", 9), (2020, "external", 3)]
    assert by_cause(tmp_path, [*named, (2020, "", 2)])[2020, "other"] == 2
    with pytest.raises(InputError, match="all causes, or none known"):
        by_cause(tmp_path, [*named, (2020, "", 12)])


def test_a_code_is_not_added_to_its_chapter_but_counts_in_a_year_that_has_none(tmp_path):
    rows = [
        (2019, "A00-Y89", 50),
        (2019, "C00-D48", 9),
        (2019, "C34", 4),
        (2020, "all", 6),
        (2020, "C34", 5),
        (2020, "C34.1", 2),
        (2020, "C50", 1),
    ]
    assert by_cause(tmp_path, rows) == {
        (2019, "all"): 50,
        (2019, "neoplasms"): 9,
        (2020, "all"): 6,
        (2020, "neoplasms"): 6,
    }


def test_ranges_that_overlap_are_not_added(tmp_path):
    with pytest.raises(InputError, match="C00-C20 and C15-C26 overlap"):
        by_cause(tmp_path, [(2020, "C00-C20", 1), (2020, "C15-C26", 1)])


def test_a_rare_cause_takes_its_age_groups_from_the_others(tmp_path):
    rows = "".join(f"2020,{age},I21,1\n" for age in (0, 40, 80)) + "2020,0,P07,1\n"
    found, _ = read(tmp_path, {"a.csv": "year,age,cause,deaths\n" + rows})
    assert found.age_width.iloc[-1] == 40


def test_the_hcds_short_list_and_age_formats(tmp_path):
    rows, notes = read(tmp_path, {"a.csv": HCD})
    heart = rows[(rows.cause == "circulatory") & (rows.age_role == "group")]
    assert heart.groupby(["age", heart.age_width.fillna(0)]).value.sum().to_dict() == {
        (0, 1): 0,
        (1, 4): 0,
        (5, 5): 1,
        (85, 0): 7.5,
    }
    assert (set(rows.geo), set(rows.sex), notes) == ({"FR"}, {"male"}, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HCD.replace(",d", ",m"), "rates per million"),
        (HCD.replace("short", "interm"), "interm list"),
    ],
)
def test_an_hcd_file_that_cannot_be_used_says_why(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"a.csv": content})


def test_deaths_by_cause_in_the_united_states_in_2018(real):
    key = {"year": 2018, "sex": "total", "geo": "US"}
    deaths = real.rows("cause_death_rates", "hcd_usa", **key).groupby("cause").deaths.sum()
    assert list(deaths[["all", "neoplasms", "external"]]) == pytest.approx(
        [2_839_205, 620_584, 248_618], abs=1
    )
    for table, column in (("standardised_rates", "rate"), ("apvp", "years_lost")):
        parts = real.rows(table, "hcd_usa", **key).set_index("cause")[column]
        assert len(parts) == 11
        assert parts.drop("all").sum() == pytest.approx(parts["all"])
    pollard = real.rows("decompositions", "hcd_usa", year=2018, method="pollard")
    assert {"neoplasms", "external"} <= set(pollard.cause)
