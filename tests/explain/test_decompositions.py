import numpy as np
import pandas as pd
import pytest
from support import ABRIDGED, csv, makeham, real_dataset

AGES = np.arange(101)
PAIR = "dataset, geo, sex, year, from_dataset, from_geo, from_sex, from_year"


def causes():
    """In 2005 only `a` falls, from 60; in 2010 it trades deaths with `b`; in 2015 `b` is renamed."""
    ages = np.array(ABRIDGED)
    base = 1e5 * makeham(ages + 2)
    fallen = base * np.where(ages >= 60, 0.5, 1)
    deaths = {
        2000: {"a": base, "b": base},
        2005: {"a": fallen, "b": base},
        2010: {"a": fallen + base / 4, "b": base * 3 / 4},
        2015: {"a": fallen + base / 4, "c": base / 2},
    }
    return pd.concat(
        pd.DataFrame({"year": year, "age": ages, "cause": cause, "deaths": d, "exposure": 2e5})
        for year, listed in deaths.items()
        for cause, d in {**listed, "all": sum(listed.values())}.items()
    ).to_csv(index=False)


def falling(years):
    rates = [makeham(AGES, np.exp(-0.02 * (year - 1988))) for year in years]
    return csv(year=np.repeat(years, 101), age=np.tile(AGES, len(years)), mx=np.concatenate(rates))


DATASETS = {
    "two_causes": {"causes.csv": causes},
    "by_hand": {
        "rates.csv": "year,age,mx\n2000,50,0.4\n2000,51+,0.5\n2001,50,0\n2001,51+,0.25\n",
    },
    "falling": {
        "rates.csv": falling([1988, 1990, 1995, 2000, 2005, 2010, 2012]),
        "mortalis.yml": """compare:
          - {from: {year: 2012}, to: {year: 1988}}
          - {from: {year: 1995}, to: {year: 1995}}
          - {from: {year: 1990}, to: {year: 2010}}
          - {from: {dataset: two_causes, year: 2000}, to: {year: 2012}}
          - {from: {year: 1875}, to: {year: 2000}}
        """,
    },
}
REAL_DATASETS = real_dataset("ine_spain") | {
    "asks_of_spain": {
        "rates.csv": falling([2000]),
        "mortalis.yml": """compare:
          - {from: {dataset: ine_spain, year: 1980}, to: {dataset: ine_spain, year: 2000}}
          - {from: {dataset: ine_spain, year: 1990}, to: {dataset: ine_spain, year: 2020}}
          - {from: {dataset: ine_spain, year: 2000}, to: {dataset: ine_spain, year: 2020}}
        """,
    }
}


def pollard(warehouse, dataset, **equal):
    rows = warehouse.rows("decompositions", dataset, method="pollard", **equal)
    return rows.pivot(index="age", columns="cause", values="contribution")


def gradient_miss(warehouse, dataset, from_year, year, age, **equal):
    rows = warehouse.rows("graduated_life_tables", dataset, method="spline", age=age, **equal)
    ex = rows.set_index("year").ex
    pair = {"from_year": from_year, "year": year, "at_age": age, **equal}
    parts = warehouse.rows("decompositions", dataset, method="gradient", **pair)
    return parts.contribution.sum() - (ex[year] - ex[from_year])


def twenty_years_by_cause(real, sex, from_year):
    return pollard(real, "ine_spain", sex=sex, from_year=from_year, year=from_year + 20).sum()


@pytest.mark.parametrize(
    ("sex", "calculated"),
    [("male", [3.66, -0.94, 1.24, 1.48, 0.68]), ("female", [2.33, -0.89, 0.43, 1.77, 0.19])],
)
def test_spains_gain_from_2000_to_2020_matches_our_separate_calculation(real, sex, calculated):
    years = twenty_years_by_cause(real, sex, 2000)
    ours = years[["all", "infectious", "neoplasms", "circulatory", "external"]]
    assert list(ours) == pytest.approx(calculated, abs=0.07)


# Zhu (2022), section 6.2. Every period and sex also gains from these:
ALWAYS_GAINED = ["circulatory", "respiratory", "digestive", "external"]


@pytest.mark.parametrize(
    ("sex", "from_year", "gained", "lost"),
    [
        ("male", 1980, [], ["neoplasms", "mental", "infectious", "nervous"]),
        ("male", 2000, ["neoplasms"], ["infectious", "nervous"]),
        ("female", 1980, ["neoplasms", "endocrine"], ["mental", "nervous"]),
        ("female", 2000, ["neoplasms", "endocrine"], ["infectious", "nervous"]),
    ],
)
def test_spain_gains_and_loses_from_the_causes_that_zhu_names(real, sex, from_year, gained, lost):
    years = twenty_years_by_cause(real, sex, from_year).drop("all")
    assert (years[ALWAYS_GAINED + gained] > 0).all() and (years[lost] < 0).all()
    assert years.idxmax() == "circulatory"


@pytest.mark.parametrize(("from_year", "printed_as_over"), [(1980, 3.5), (2000, 2)])
def test_women_gain_less_from_circulatory_causes_than_zhu_finds_with_the_hcd(
    real, from_year, printed_as_over
):
    assert (
        0.7 < twenty_years_by_cause(real, "female", from_year).circulatory / printed_as_over < 0.9
    )


@pytest.mark.parametrize("sex", ["male", "female"])
def test_the_gradient_explains_spains_gain_at_50_from_1990_to_2020(real, sex):
    assert abs(gradient_miss(real, "ine_spain", 1990, 2020, 50, sex=sex)) < 0.03


@pytest.mark.parametrize("build", ["example", "invented", "real"])
def test_pollard_sums_to_the_difference_in_life_expectancy(build, request):
    misses = (
        request.getfixturevalue(build)
        .frame(f"""
        select sum(contribution) - any_value(b.e0 - a.from_e0) as miss
        from decompositions
        join (select dataset, geo, sex, year, e0 from life_expectancy) b using (dataset, geo, sex, year)
        join (select dataset, geo, sex, year, e0 from life_expectancy)
            a(from_dataset, from_geo, from_sex, from_year, from_e0)
            using (from_dataset, from_geo, from_sex, from_year)
        where method = 'pollard' and cause = 'all' and at_age = 0
        group by {PAIR}
    """)
        .miss
    )
    assert len(misses) > 5 and (misses.abs() < 1e-9).all()


def test_pollard_on_two_ages_worked_by_hand(invented):
    # p is 2/3 and then 1, and e at 51 is 2 and then 4, so e at 50 goes from 13/6 to 5.
    parts = pollard(invented, "by_hand")["all"]
    assert dict(parts) == pytest.approx({50: 17 / 6 - 5 / 3, 51: (2 / 3 + 1) / 2 * 2})


@pytest.mark.parametrize("method", ["pollard", "gradient"])
def test_swapping_the_sides_flips_every_sign_and_a_table_against_itself_gives_zeros(
    invented, method
):
    def parts(from_year, year):
        pair = {"method": method, "from_year": from_year, "year": year}
        return invented.rows("decompositions", "falling", **pair).contribution.to_numpy()

    assert (parts(1988, 2012) > 0).all()
    assert parts(2012, 1988) == pytest.approx(-parts(1988, 2012), abs=1e-12)
    assert (parts(1995, 1995) == 0).all()


def test_a_cause_that_did_not_change_contributes_nothing(invented):
    parts = pollard(invented, "two_causes", year=2005)
    assert parts.b.loc[60:].abs().max() < 1e-9
    assert (parts.a.loc[60:] > 0).all() and parts.a.loc[:50].abs().max() < 1e-9


def test_causes_that_trade_deaths_cancel(invented):
    parts = pollard(invented, "two_causes", year=2010)
    assert parts["all"].abs().max() < 1e-9 and (parts.b > 0).all()
    assert list(parts.a) == pytest.approx(list(-parts.b))


def test_a_cause_that_one_side_lacks_is_not_taken_to_have_vanished(invented):
    parts = pollard(invented, "two_causes", from_year=2010, year=2015)
    assert set(parts) == {"all", "a", "other"}
    assert parts.other.sum() == pytest.approx(parts["all"].sum())
    assert "only one side lists" in invented.notes("two_causes", year=2015)


def test_single_ages_meet_age_groups_on_the_groups(invented):
    assert list(pollard(invented, "falling", from_dataset="two_causes").index) == ABRIDGED


@pytest.mark.parametrize("age", [50, 65, 80])
def test_the_gradient_of_a_long_change_is_the_sum_of_its_steps(invented, age):
    rows = invented.rows(
        "decompositions", "falling", method="gradient", from_dataset="falling", at_age=age
    )
    steps = rows[rows.year - rows.from_year == 5].groupby("age").contribution.sum()
    whole = rows[(rows.from_year == 1990) & (rows.year == 2010)]
    assert list(whole.contribution) == pytest.approx(list(steps))
    assert abs(gradient_miss(invented, "falling", 1988, 2012, age)) < 0.03


def test_the_default_pairs(example):
    pairs = example.frame(f"select distinct {PAIR} from decompositions where dataset = 'simulated'")
    women = pairs[(pairs.geo == "XS1") & (pairs.sex == "female")]
    assert set(zip(women.year, women.from_geo, women.from_sex, women.from_year, strict=True)) == {
        *((year, "XS1", "female", year - 5) for year in (2005, 2010, 2015, 2020)),
        (2020, "XS1", "female", 2000),
        (2020, "XS1", "male", 2020),
        (2020, "XS", "female", 2020),
    }


def test_spains_first_year_is_the_first_that_has_a_life_table(real):
    years = real.rows("life_expectancy", "ine_spain").year
    pairs = real.rows("decompositions", "ine_spain", sex="male", year=int(years.max()))
    assert set(pairs.from_year) == {years.min()}


def test_a_pair_that_does_not_exist_is_named_in_the_notes(invented):
    assert "falling 2000 against falling 1875, but there is no such" in invented.notes("falling")
