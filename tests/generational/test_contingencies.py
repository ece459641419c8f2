"""Annuities and insurances on any table. Makeham's values were worked out apart from the product."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from support import ABRIDGED, csv


def survivors(ages):
    return np.exp(-0.00022 * ages - 0.0000027 * (1.124**ages - 1) / np.log(1.124))


AGES = np.arange(20, 126)
QX = np.append(1 - survivors(AGES[1:]) / survivors(AGES[:-1]), 1)
DATASETS = {
    "makeham_law": {"sult.csv": csv(age=AGES, base_year=2000, qx=QX, improvement=0)},
    "hazard_in_groups": {"rates.csv": csv(year=2000, age=ABRIDGED, mx=0.02)},
    "hazard_open": {"counts.csv": csv(year=2000, age=range(91), deaths=200, exposure=9900)},
    "asks_for_a_table": {
        "rates.csv": csv(year=2000, age=ABRIDGED, mx=0.02),
        "mortalis.yml": "generational: {tables: [perm_f_2000c]}",
    },
}
LAW = "{method: 'sult', year: 2000}"
OPEN = "{dataset: 'hazard_open'}"  # q is 0.02 at every age but 0, which has its own a


def valued(warehouse, call):
    return warehouse.frame(f"from {call}").set_index("age")


@pytest.mark.parametrize(
    ("terms", "column", "age", "value"),
    [
        ("", "annuity_due", 65, "13.5498"),
        ("", "annuity_immediate", 65, "12.5498"),
        ("", "insurance", 65, "0.35477"),
        ("", "premium", 65, "0.026183"),
        (", term := 10", "annuity_due", 65, "7.8435"),
        (", deferred := 20", "annuity_due", 45, "4.8771"),
        (", term := 20", "insurance", 45, "0.02391"),
        (", per_year := 12", "annuity_due", 65, "13.086"),
    ],
)
def test_makehams_law_at_five_per_cent(invented, terms, column, age, value):
    found = valued(invented, f"life_contingencies({LAW}, 0.05{terms})")[column][age]
    assert f"{found:.{len(value.split('.')[1])}f}" == value


@pytest.mark.parametrize("rate", [0.05, 0, -0.03])
def test_a_deferred_term_paid_quarterly_is_the_sum_of_its_payments(invented, rate):
    call = f"life_contingencies({LAW}, {rate}, term := 10, deferred := 5, per_year := 4)"
    row, v = valued(invented, call).loc[60], 1 / (1 + rate)
    times, years = np.arange(5, 15.1, 0.25), np.arange(5, 16)
    alive = survivors(60 + years) / survivors(60)
    payments = v**times * np.interp(times, years, alive) / 4
    insurance = (v ** years[1:] * -np.diff(alive)).sum()
    assert row.annuity_due == pytest.approx(payments[:-1].sum())
    assert row.annuity_immediate == pytest.approx(payments[1:].sum())
    assert row.insurance == pytest.approx(insurance)
    assert row.pure_endowment == pytest.approx(v**15 * alive[-1])
    assert row.premium == pytest.approx(insurance / payments[:-1].sum())


def test_an_open_group_pays_a_geometric_series(invented):
    ratio = 0.98 / 1.05
    assert valued(invented, f"life_contingencies({OPEN}, 0.05)").annuity_due[90] == pytest.approx(
        1 / (1 - ratio)
    )
    row = valued(invented, f"life_contingencies({OPEN}, 0.05, term := 10, deferred := 3)").loc[85]
    assert row.annuity_due == pytest.approx((ratio**3 - ratio**13) / (1 - ratio))
    # Where interest is below -q, only an annuity with a term has a value.
    assert valued(invented, f"life_contingencies({OPEN}, -0.05)").iloc[:, :5].isna().all().all()
    finite = valued(invented, f"life_contingencies({OPEN}, -0.02, term := 10)")
    assert finite.annuity_due[90] == pytest.approx(10)


def test_age_groups_are_valued_at_each_single_age(invented):
    values = valued(invented, "life_contingencies({dataset: 'hazard_in_groups'}, 0.05)")
    assert list(values.index) == list(range(86))
    # Below 15 the standard method spreads deaths evenly, which is no constant hazard.
    constant = 1 / (1 - np.exp(-0.02) / 1.05)
    assert list(values.annuity_due[15:]) == pytest.approx([constant] * 71, abs=0.005)


@pytest.mark.parametrize("method", ["per2020", "lee_carter", "blend"])
def test_the_recursion_agrees_with_the_published_sums(example, method):
    side = f"{{method: '{method}', sex: 'male', cohort: 1960, geo: '{'ES' if method == 'per2020' else 'XS'}'}}"
    ours = valued(example, f"life_contingencies({side}, 0.0315)")
    dataset, geo = ours.of_table.iloc[0].split()[:2]
    sums = example.by_age("annuities", dataset, geo=geo, sex="male", cohort=1960, method=method)
    assert list(ours.annuity_due) == pytest.approx(list(sums.annuity_due))


def test_two_lives_on_makehams_law(invented):
    same = valued(invented, f"joint_annuities({LAW}, {LAW}, 0.05)").loc[65]
    assert same.joint_life == pytest.approx(11.6831, abs=5e-5)
    assert same.last_survivor == pytest.approx(2 * 13.5498 - 11.6831, abs=2e-4)
    row = valued(invented, f"joint_annuities({LAW}, {LAW}, 0.05, age_gap := -10)").loc[65]
    years = np.arange(70)
    first, other = (survivors(age + years) / survivors(age) for age in (65, 55))
    assert row.other_age == 55
    assert row.joint_life == pytest.approx((first * other / 1.05**years).sum())
    assert row.last_survivor == pytest.approx(((first + other - first * other) / 1.05**years).sum())


def test_two_open_groups_pay_a_geometric_series(invented):
    values = valued(invented, f"joint_annuities({OPEN}, {OPEN}, 0.05, age_gap := 30)")
    assert list(values.joint_life[1:]) == pytest.approx([1 / (1 - 0.98**2 / 1.05)] * 60)


def test_a_younger_spouse_is_of_a_later_cohort_of_the_same_table(example):
    man = "{method: 'perm_f_2000p', sex: 'male', cohort: 1960}"
    values = valued(example, f"joint_annuities({man}, {{sex: 'female'}}, 0.02, age_gap := -3)")
    assert values.of_tables[65].endswith("and spanish_tables ES female 1963 perm_f_2000p")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (f"life_contingencies({LAW}, 5)", "Give a rate"),
        (f"life_contingencies({LAW}, -1)", "Give a rate"),
        (f"life_contingencies({LAW}, null)", "Give a rate"),
        (f"life_contingencies({LAW}, '5%')", "Give a rate"),
        (f"life_contingencies({LAW}, 0.05, term := -1)", "The term is"),
        (f"life_contingencies({LAW}, 0.05, term := 2.5)", "The term is"),
        (f"life_contingencies({LAW}, 0.05, deferred := -1)", "deferred is"),
        (f"life_contingencies({LAW}, 0.05, per_year := 0)", "per_year is"),
        ("life_contingencies({method: 'per2020', cohort: 1960}, 0.05)", "2 life tables match"),
        ("life_contingencies({method: 'sult', cohort: 60}, 0.05)", "between 1500 and 2500"),
        ("life_contingencies({dataset: 'nowhere'}, 0.05)", "No life table matches"),
        ("life_table_of({dataset: 'nowhere', year: 2019})", "No life table matches"),
        ("life_contingencies('sult', 0.05)", "Name a table by"),
        (f"joint_annuities({LAW}, {LAW}, 5)", "Give a rate"),
        (f"joint_annuities({LAW}, {{yr: 1}}, 0.05)", "Name a table by"),
        (f"joint_annuities({LAW}, {LAW}, 0.05, age_gap := 0.5)", "age_gap is"),
        (f"joint_annuities({OPEN}, {OPEN}, 0.05, age_gap := 95)", "share no age"),
    ],
)
def test_what_makes_no_sense_is_an_error_even_under_a_filter(invented, call, message):
    with pytest.raises(duckdb.Error, match=message):
        invented.frame(f"from {call} where age = 65")


def test_a_base_table_is_had_for_any_year_or_cohort(example):
    base = example.by_age("base_tables", "spanish_tables", method="perm_f_2000p", sex="female")
    side = "method: 'perm_f_2000p', sex: 'female'"
    for key, years in [("", 0), (", year: 2030", 30), (", cohort: 1975", 1975 + 70 - 2000)]:
        qx = valued(example, f"life_table_of({{{side}{key}}})").qx
        assert qx[70] == pytest.approx(base.qx[70] * np.exp(-base.improvement[70] * years))


def test_a_cohorts_table_can_be_abridged(invented):
    table = valued(invented, "life_table_of({method: 'sult', cohort: 1950}, abridged := true)")
    assert list(table.index[:3]) == [20, 25, 30]
    assert table.qx[65] == pytest.approx(1 - survivors(70) / survivors(65))


def test_only_the_regulators_tables_that_are_named_get_cohort_rows(invented, example):
    query = "select distinct method from cohort_life_tables where dataset = 'spanish_tables'"
    assert list(invented.frame(query).method) == ["perm_f_2000c"]
    assert example.frame(query).empty


def test_the_regulators_six_tables_are_in_every_build(invented, reference):
    theirs = pd.read_csv(reference / "published/spanish_annuity_tables.csv")
    ours = invented.rows("base_tables", "spanish_tables").rename(columns={"method": "table"})
    ours, theirs = (t.set_index(["table", "sex", "age"]).sort_index() for t in (ours, theirs))
    assert ours.index.equals(theirs.index) and len(ours.index.levels[0]) == 6
    np.testing.assert_allclose(ours[theirs.columns], theirs, rtol=1e-12)
