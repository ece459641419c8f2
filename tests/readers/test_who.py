"""The raw files of the WHO Mortality Database."""

import datetime

import pytest
from support import read

from mortalis.common.errors import InputError

# The columns, 2 to 25, that each age format fills.
FILLED = {
    "00": range(2, 26),
    "01": range(2, 24),
    "02": [2, 3, *range(7, 24)],
    "03": range(2, 22),
    "04": [2, 3, *range(7, 22)],
    "05": [2, 3, *range(7, 21)],
    "06": [2, 3, *range(7, 20)],
    "07": [2, 3, *range(7, 22, 2)],
    "08": [2, 3, *range(7, 20, 2)],
    "09": [],
}
DEATHS = (
    "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat,"
    + ",".join(f"Deaths{n}" for n in range(1, 27))
    + ",IM_Deaths1,IM_Deaths2,IM_Deaths3,IM_Deaths4\n"
)
POP = "Country,Admin1,SubDiv,Year,Sex,Frmat," + ",".join(f"Pop{n}" for n in range(1, 27)) + ",Lb\n"


def counts(form, each, unknown=0):
    ages = [str(each) if n in FILLED[form] else "" for n in range(2, 26)]
    return ",".join([str(each * len(FILLED[form]) + unknown), *ages, str(unknown)])


def deaths(cause="AAA", each=1, *, on="104", sex=1, form="00", place="4280,,", unknown=0):
    return f"{place},2020,{on},{cause},{sex},{form},01,{counts(form, each, unknown)},{each},0,0,0\n"


def people(each=100, sex=1, form="01", births=90):
    return f"3160,,,2020,{sex},{form},{counts(form, each)},{births}\n"


def rows_of(folder, *lines):
    return read(folder, {"Morticd10_part1": DEATHS + "".join(lines)})[0]


def infants(rows, by="cause"):
    return rows[rows.age == 0].groupby(by).value.sum().to_dict()


@pytest.mark.parametrize(
    ("form", "second_width", "adult_width", "open_age"),
    [
        ("00", 1, 5, 95),
        ("01", 1, 5, 85),
        ("02", 4, 5, 85),
        ("03", 1, 5, 75),
        ("04", 4, 5, 75),
        ("05", 4, 5, 70),
        ("06", 4, 5, 65),
        ("07", 4, 10, 75),
        ("08", 4, 10, 65),
    ],
)
def test_the_age_format_says_what_each_column_holds(tmp_path, form, second_width, adult_width, open_age):  # fmt: skip
    rows = rows_of(tmp_path, deaths(form=form, unknown=3))
    groups = rows[rows.age_role == "group"].set_index("age").age_width
    assert (groups[0], groups[1], groups[25]) == (1, second_width, adult_width)
    assert list(groups.index[groups.isna()]) == [open_age] == [groups.sum()]
    assert rows.groupby("age_role").value.sum().to_dict() == {
        "group": len(FILLED[form]),
        "unknown": 3,
        "total": len(FILLED[form]) + 3,
    }


def test_codes_that_add_up_to_the_total_make_their_groups(tmp_path):
    lines = [deaths(code) for code in ("C340", "C349", "I219", "U071", "X700", "R99")]
    rows = rows_of(tmp_path, deaths("AAA", 6), *lines)
    assert infants(rows) == {
        "all": 6,
        "neoplasms": 2,
        "circulatory": 1,
        "infectious": 1,
        "external": 1,
        "other": 1,
    }
    assert infants(rows, "cause_label")["C34"] == 2


def test_an_extract_of_one_cancer_is_not_all_neoplasms(tmp_path):
    rows = rows_of(tmp_path, deaths("AAA", 9), deaths("C349", 2))
    assert infants(rows, ["cause", "cause_label"]) == {("all", "all"): 9, ("other", "C34"): 2}


def test_an_injury_counts_once(tmp_path):
    rows = rows_of(tmp_path, deaths("AAA", 2), deaths("W19", 2), deaths("S720", 2))
    assert infants(rows) == {"all": 2, "external": 2}


@pytest.mark.parametrize(
    ("on", "total", "neoplasms", "lung", "external"),
    [
        ("101", "1000", "1026", "1034", "1095"),
        ("UE1", "CH00", "CH02", "UE15", "CH20"),
        ("09N", "B00", "CH02", "B101", "CH17"),
        ("09B", "B00", "B10", "B101", "B54"),
    ],
)
def test_a_short_list_counts_each_death_once(tmp_path, on, total, neoplasms, lung, external):
    given = {total: 5, neoplasms: 3, lung: 2, external: 2}
    rows = rows_of(tmp_path, *(deaths(code, each, on=on) for code, each in given.items()))
    assert infants(rows) == {"all": 5, "neoplasms": 3, "external": 2}


@pytest.mark.parametrize(
    ("on", "total", "part"),
    [("07A", "A000", "A050"), ("08B", "B000", "B019"), ("09A", "B00", "B10")],
)
def test_an_old_or_partial_list_gives_all_deaths_alone(tmp_path, on, total, part):
    rows = rows_of(tmp_path, deaths(total, 5, on=on), deaths(part, 2, on=on))
    assert infants(rows, "measure") == {"deaths": 5}


def test_deaths_of_unknown_sex_count_in_the_total(tmp_path):
    rows = rows_of(tmp_path, deaths(each=4), deaths(each=2, sex=2), deaths(sex=9))
    assert infants(rows, "sex") == {"male": 4, "female": 2, "total": 7}


def test_unknown_sex_on_coarser_ages_is_summed_on_those(tmp_path):
    rows = rows_of(tmp_path, deaths(each=4), deaths(each=2, sex=2), deaths(sex=9, form="04"))
    both = rows[(rows.sex == "total") & (rows.age_role == "group")].set_index("age").value
    assert both.index.is_unique
    assert (both[0], both[1], both[75], both.sum()) == (7, 25, 31, 6 * 24 + 17)


def test_unknown_sex_with_no_ages_is_of_unknown_age_in_the_total(tmp_path):
    rows = rows_of(tmp_path, deaths(), deaths(sex=2), deaths(sex=9, form="09", unknown=5))
    both = rows[rows.sex == "total"].groupby("age_role").value.sum()
    assert both.to_dict() == {"group": 48, "unknown": 5, "total": 53}


def test_a_part_of_a_country_is_a_place_of_its_own(tmp_path):
    places = ["2070,,", "2070,901,", "3068,,A30", "4310,,", "4040,,", "9999,,"]
    assert set(rows_of(tmp_path, *(deaths(place=place) for place in places)).geo) == {
        *("BR", "BR 901", "CN A30", "GBRTENW", "Czechoslovakia", "WHO 9999")
    }


def test_pop_has_the_population_at_mid_year_and_births(tmp_path):
    files = {
        "pop": POP + people() + people(sex=2, form="09", births=80),
        "country_codes": "country,name\n3160,Japan\n",
    }
    rows, _ = read(tmp_path, files)
    population = rows[rows.measure == "population"]
    assert set(zip(population.geo, population.sex, population.date, strict=True)) == {
        ("JP", "male", datetime.date(2020, 7, 1))
    }
    assert list(rows[rows.measure == "births"].value) == [90, 80]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([deaths(sex=3)], "line 2: Sex is .3.; the WHO's sexes"),
        ([deaths().replace(",00,", ",07,")], "line 2: .*age format 07 leaves empty"),
        ([deaths(), deaths(), deaths(each=2)], "line 4: an earlier line"),
        ([deaths(form="09")], "has no ages"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        rows_of(tmp_path, *lines)
