import numpy as np
import pandas as pd
import pytest
from support import Real, real_dataset

REAL_DATASETS = (
    real_dataset("hmd_australia")
    | real_dataset("hmd_spain")
    | real_dataset("valencia_2006")
    | real_dataset("spain_regions")
    | {
        "valencia_before_2015": {
            "files": Real("data/valencia_2006"),
            "mortalis.yml": "life_table: {ine_closure: inverse_rate}",
        }
    }
)


def hmd_file(reference, name):
    table = pd.read_csv(
        reference / "published/hmd_australia" / name,
        sep=r"\s+",
        skiprows=2,
        na_values=".",
        dtype={"Age": str},
    )
    table["Age"] = table.Age.str.extract(r"(\d+)").astype(int)
    return table.rename(columns=str.lower).set_index(["year", "age"])


def largest_gap(ours, theirs):
    assert len(theirs) and not theirs.isna().any()
    return np.abs(ours.loc[theirs.index].to_numpy() - theirs.to_numpy()).max()


@pytest.mark.parametrize("grid", ["complete", "abridged"])
def test_actuarial_tables_of_spain_2020_agree_with_larraga(example, reference, grid):
    theirs = pd.read_csv(reference / f"published/spain_2020_{grid}.csv").set_index(["sex", "age"])
    ours = example.rows(
        "life_tables_by_method", "spain_2020", method="actuarial", grid=grid
    ).set_index(["sex", "age"])
    assert len(ours) == len(theirs)
    for column, tolerance in {"mx": 6e-6, "qx": 6e-6, "lx": 1, "ex": 0.006}.items():
        assert largest_gap(ours[column], theirs[column]) <= tolerance, column


@pytest.mark.parametrize("sex", ["female", "male", "total"])
def test_exposures_from_triangles_agree_with_the_hmd(real, reference, sex):
    theirs = hmd_file(reference, "Exposures_1x1.txt").query("age <= 109")[sex]
    ours = real.rows("death_rates", "hmd_australia", sex=sex, exposure_method="lexis").set_index(
        ["year", "age"]
    )
    assert len(theirs) == 96 * 110
    assert largest_gap(ours.exposure, theirs) <= 0.011


@pytest.mark.parametrize(
    ("file", "sex", "grid", "tolerance"),
    [
        ("fltper_1x1.txt", "female", "complete", 0.01),
        ("mltper_1x1.txt", "male", "complete", 0.01),
        ("fltper_5x1.txt", "female", "abridged", 0.01),
        ("mltper_5x1.txt", "male", "abridged", 0.01),
        ("bltper_1x1.txt", "total", "complete", 0.02),
    ],
)
def test_life_expectancy_agrees_with_the_hmd_at_every_age(
    real, reference, file, sex, grid, tolerance
):
    theirs = hmd_file(reference, file).ex
    ours = real.rows(
        "life_tables_by_method", "hmd_australia", method="hmd", sex=sex, grid=grid
    ).set_index(["year", "age"])
    assert len(ours) == len(theirs)
    assert largest_gap(ours.ex, theirs) <= tolerance


@pytest.mark.parametrize("sex", ["female", "male", "total"])
def test_the_cohort_of_1921_agrees_with_the_hmd(real, reference, sex):
    theirs = hmd_file(reference, "cMx_1x1.txt").loc[1921].loc[:89, sex]
    ours = real.by_age("cohort_life_tables", "hmd_australia", method="hmd", sex=sex, cohort=1921)
    assert largest_gap(ours.mx, theirs) <= 1e-6
    assert ours.index[ours.is_projected].min() == 95


def test_valencia_closed_by_one_over_m_matches_our_separate_calculation(real):
    row = real.row("life_expectancy", "valencia_before_2015")
    assert (row.method, row.geo) == ("ine", "ES52")
    assert (row.e0, row.e65) == pytest.approx((77.93, 17.91), abs=0.03)
    assert (
        real.rows("life_tables_by_method", "valencia_2006", method="ine", grid="abridged").age.max()
        == 95
    )


def test_valencias_centenarians_live_their_observed_years(real, reference):
    records = pd.read_csv(
        reference / "data/valencia_2006/deaths.csv", parse_dates=["birth_date", "death_date"]
    )
    ages = (records.death_date - records.birth_date).dt.days / 365.25
    observed, inverse = (
        real.by_age("life_tables", name) for name in ("valencia_2006", "valencia_before_2015")
    )
    assert observed.ex[100] == pytest.approx((ages[ages >= 100] - 100).mean(), abs=0.01)
    assert observed.lx.to_numpy() == pytest.approx(inverse.lx.to_numpy())


def test_survivors_at_65_in_the_17_communities_agree_with_ine(real, reference):
    ours = (
        real.rows("life_tables", "spain_regions", age=65)
        .query("geo != 'ES'")
        .set_index(["geo", "sex", "year"])
        .lx
    )
    assert len(ours) == 19 * 3 * 19
    theirs = pd.read_csv(reference / "published/ine/regions_abridged.csv").query(
        "age == 65 and 2002 <= year <= 2019 and geo != 'ES'"
    )
    assert largest_gap(ours, theirs.set_index(["geo", "sex", "year"]).lx) <= 250


def test_ceuta_and_melilla_have_the_widest_intervals(real):
    rows = real.rows("life_expectancy", "spain_regions", sex="female")
    widths = (rows.e0_upper - rows.e0_lower).groupby(rows.geo).mean()
    assert widths[["ES63", "ES64"]].min() > 1.5 * widths.drop(["ES63", "ES64"]).max()


def test_spain_since_1908_and_its_cohort_of_1910(real):
    periods = real.rows("life_expectancy", "hmd_spain", sex="female")
    assert list(periods.year) == list(range(1908, 2019)) and set(periods.method) == {"hmd"}
    cohort = real.by_age(
        "cohort_life_tables", "hmd_spain", sex="female", cohort=1910, method="diagonal"
    )
    assert list(cohort.index) == list(range(109))
    assert cohort.mx[8] == pytest.approx(
        real.row("death_rates", "hmd_spain", sex="female", year=1918, age=8).mx
    )
    assert cohort.ex[0] > periods.set_index("year").e0[1910] + 5
