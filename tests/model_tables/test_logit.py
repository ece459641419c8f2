import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy.stats import linregress
from support import Real, makeham, real_dataset

from mortalis.settings import Settings
from python_udfs.logit_path import (
    History,
    Unprojectable,
    line_between_limits,
    line_to_target,
    logit,
)
from python_udfs.logit_statistics import line_statistics
from python_udfs.logit_tables import Tables, moving_average

AGES = np.arange(101)
EXAMPLE = "spain_1996_projection"
# INE's for 2071, in Larraga (2023). That of men is his 80.24 for 2022 plus his gain of 5.79.
TARGETS = {"female": 90.05, "male": 86.03}
INE = "projection: {target_year: 2071, target_e0: {female: 90.05, male: 86.03}}"


def falling(years=range(2001, 2021)):
    rows = [
        pd.DataFrame({"sex": sex, "year": year, "age": AGES, "mx": makeham(AGES, 0.98**step)})
        for step, year in enumerate(years)
        for sex in ("female", "male")
    ]
    return pd.concat(rows).to_csv(index=False)


def family():
    rows = [
        pd.DataFrame({"sex": sex, "e0": e0, "age": AGES, "mx": makeham(AGES, factor)})
        for e0, factor in [(85.6, 0.57), (92.5, 0.3)]
        for sex in ("female", "male")
    ]
    return pd.concat(rows).to_csv(index=False)


def projected(settings):
    return {"rates.csv": falling, "mortalis.yml": f"projection: {{target_year: 2060, {settings}}}"}


DATASETS = {
    "logit_family": {"Makeham.csv": family},
    "logit_ine": projected("target_e0: {female: 88, male: 87}, family: Makeham"),
    "logit_no_family": projected("target_e0: {female: 88}, family: Missing"),
    "logit_reached": projected("target_e0: {female: 70}, family: Makeham"),
    "logit_elsewhere": projected("target_e0: {female: 88}, places: [PT]"),
}
REAL_DATASETS = {
    **real_dataset("un_model_tables"),
    "ine_projection": {"files": Real("data/ine_spain"), "mortalis.yml": INE},
}


def printed(reference, name, ours):
    published = pd.read_csv(reference / "published" / f"{name}.csv")
    key = [column for column in ("sex", "year", "age") if column in published]
    both = published.merge(ours, on=key, suffixes=("_printed", ""))
    assert len(both) == len(published)
    return both


def miss(both, column):
    return (both[column] - both[f"{column}_printed"]).abs().max()


def test_de_vicentes_life_expectancies_are_reproduced(example, reference):
    path = example.rows("logit_projections", EXAMPLE)
    assert miss(printed(reference, "logit_e0_annual", path), "e0") < 0.006
    fit = printed(reference, "logit_e0_fit", path.assign(e0_final=path["e0"]))
    assert max(miss(fit, "e0_final"), miss(fit, "e0_fitted")) < 0.006
    assert max(miss(fit, "logit_observed"), miss(fit, "logit_fitted")) < 1e-4


def test_de_vicentes_rates_and_table_of_2015_are_reproduced(example, reference):
    tables = example.rows("forecast_life_tables", EXAMPLE, model="logit")
    rates = tables.assign(mx_per_mille=1000 * tables["mx"])
    assert miss(printed(reference, "logit_rates_2001_2025", rates), "mx_per_mille") < 0.0002
    assert miss(printed(reference, "logit_life_table_2015", tables.query("year == 2015")), "lx") < 1


def test_the_example_has_the_figures_that_de_vicente_works_out(example):
    women = {"sex": "female", "year": 2015}
    assert example.row("logit_projections", EXAMPLE, **women)["e0"] == pytest.approx(
        84.08, abs=0.006
    )
    table = example.by_age("forecast_life_tables", EXAMPLE, model="logit", **women)
    assert 1000 * table["mx"][10] == pytest.approx(0.0623, abs=0.0002)
    assert table["lx"][85] == pytest.approx(57_874, abs=1)
    ratios = example.by_age("projected_survival_ratios", EXAMPLE, **women)["survival_ratio"]
    assert list(ratios[[0, 5, 85, 95]]) == pytest.approx([0.9965, 0.9988, 0.6889, 0.2856], abs=6e-5)


# Cuadros 3 and 4 for women, and equation 12 for men, each to the digits printed.
REGRESSIONS = {
    "female": {
        "intercept": "83.568",
        "intercept_se": "4.533",
        "intercept_t": "18.437",
        "intercept_p": "0.000",
        "intercept_lower": "70.983",
        "intercept_upper": "96.152",
        "slope": "-0.04313",
        "slope_se": "0.002",
        "slope_t": "-18.866",
        "slope_p": "0.000",
        "slope_lower": "-0.049",
        "slope_upper": "-0.037",
        "r_squared": "0.989",
        "residual_se": "0.0492",
    },
    "male": {
        "intercept": "59.4198",
        "intercept_t": "9.08",  # printed 9.079, against our 9.076
        "slope": "-0.03085",
        "slope_t": "-9.34",  # printed -9.345, which is what the rounded R² gives
        "r_squared": "0.9562",
    },
}


@pytest.mark.parametrize("sex", REGRESSIONS)
def test_the_line_has_the_statistics_that_de_vicente_prints(example, sex):
    line = example.row("logit_projections", EXAMPLE, sex=sex, year=1996)
    decimals = {name: len(figure.partition(".")[2]) for name, figure in REGRESSIONS[sex].items()}
    assert {name: f"{line[name]:.{n}f}" for name, n in decimals.items()} == REGRESSIONS[sex]


def statistics(years, e0):
    years, e0 = np.array(years, dtype=float), np.array(e0, dtype=float)
    line = line_between_limits(History(years, e0, 20), 50, 92)
    return line_statistics(line, years, logit(e0, 50, 92))


def test_a_weak_trend_has_the_statistics_of_an_ordinary_regression():
    years, e0 = [1990, 1991, 1995, 2004, 2005], np.array([78, 79.5, 77, 80, 79])
    ours, theirs = statistics(years, e0), linregress(years, np.log((92 - e0) / (e0 - 50)))
    assert [ours[name] for name in ("r_squared", "slope_se", "intercept_se", "slope_p")] == (
        pytest.approx([theirs.rvalue**2, theirs.stderr, theirs.intercept_stderr, theirs.pvalue])
    )


def test_a_line_through_every_point_has_no_t_and_a_level_one_no_r_squared():
    years = np.arange(1980, 2020)
    exact, level = statistics(years, on_curve(years)), statistics(years, [80] * 40)
    assert exact["r_squared"] == pytest.approx(1) and "slope_t" not in exact
    assert not {"r_squared", "slope_t", "intercept_t"} & set(level)
    assert np.isfinite([*exact.values(), *level.values()]).all()


def on_curve(years):
    return 50 + 42 / (1 + np.exp(-0.5 - 0.04 * (years - 1980)))


def test_ines_form_finds_the_limits_of_a_true_logit_curve():
    years = np.arange(1980.0, 2020)
    line = line_to_target(History(years, on_curve(years), 20), 2070, on_curve(2070), None)
    assert line.e0_min == pytest.approx(50, abs=0.1)
    assert line.e0_max == pytest.approx(92, abs=0.01)


def test_the_gap_of_the_last_year_fades_evenly():
    years = np.arange(1980.0, 2020)
    history = History(years, on_curve(years) - (years == 2019), 40)
    line = line_between_limits(history, 50, 92)
    later = np.array([2019.0, 2029, 2059, 2070])
    gaps = history.path(line, later) - line.e0(later)
    assert history.path(line, later)[0] == pytest.approx(on_curve(2019) - 1)
    assert gaps / gaps[0] == pytest.approx([1, 0.75, 0, 0])


def test_a_flat_past_cannot_reach_a_high_target():
    years = np.arange(2000.0, 2020)
    with pytest.raises(Unprojectable, match="No logit curve"):
        line_to_target(History(years, 80 - 0.01 * (years - 2000), 20), 2070, 90, None)


def test_the_double_moving_average_spreads_a_spike_over_nine_ages():
    smoothed = moving_average(moving_average(25.0 * (np.arange(21) == 10)))
    assert smoothed[5:16] == pytest.approx([0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0])
    assert moving_average(np.arange(9.0)) == pytest.approx(np.arange(9))


@pytest.mark.parametrize(("sex", "target", "fade"), [("female", 88, 20), ("male", 87, 40)])
def test_every_table_has_the_life_expectancy_of_the_path(invented, sex, target, fade):
    path = invented.rows("logit_projections", "logit_ine", sex=sex).set_index("year")
    tables = invented.rows("forecast_life_tables", "logit_ine", sex=sex, model="logit", age=0)
    assert list(tables["ex"]) == pytest.approx(list(path["e0"].loc[2021:]), abs=1e-6)
    assert path["e0"][2060] == pytest.approx(target, abs=1e-4)
    gap = path["e0"] - path["e0_fitted"]
    assert gap[2030] / gap[2020] == pytest.approx(1 - 10 / fade)


def test_infant_deaths_are_not_smoothed_into_childhood(invented):
    first = invented.by_age(
        "forecast_life_tables", "logit_ine", sex="male", model="logit", year=2021
    )
    assert list(first["mx"][:4]) == pytest.approx(list(makeham(AGES[:4], 0.98**20)), rel=0.03)


def test_rates_by_generation_follow_ines_formulas(invented):
    key = {"sex": "male", "model": "logit", "year": 2040}
    years = invented.by_age("forecast_life_tables", "logit_ine", **key)["person_years"]
    rates = invented.by_age("projected_survival_ratios", "logit_ine", **key)
    assert list(rates["generation_mx"][[0, 61, 100]]) == pytest.approx(
        [
            (100_000 - years[0]) / ((100_000 + years[0]) / 2),
            (years[60] - years[61]) / ((years[60] + years[61]) / 2),
            years[99] / ((years[99] + 2 * years[100]) / 2),
        ]
    )
    assert rates["cohort"][61] == 1979


@pytest.mark.parametrize(
    ("dataset", "reason"),
    [
        ("logit_no_family", "mortalis fetch model-tables"),
        ("logit_reached", "already reached projection.target_e0"),
        ("logit_elsewhere", "no life table has the sexes, places and years"),
    ],
)
def test_a_series_that_cannot_be_projected_says_why(invented, dataset, reason):
    assert reason in invented.notes(dataset, kind="skipped")


@pytest.mark.parametrize("limits", [{}, {"target_e0": TARGETS, "e0_max": TARGETS}])
def test_a_projection_has_one_form(limits):
    with pytest.raises(ValidationError, match="either target_e0"):
        Settings.model_validate({"projection": {"target_year": 2071, **limits}})


@pytest.mark.parametrize("sex", TARGETS)
def test_spain_reaches_the_experts_target_with_no_jump(real, sex):
    observed = real.rows("life_expectancy", "ine_projection", sex=sex)
    tables = real.rows("forecast_life_tables", "ine_projection", sex=sex, model="logit", age=0)
    assert list(tables["year"]) == list(range(observed["year"].max() + 1, 2072))
    assert tables["ex"].iloc[-1] == pytest.approx(TARGETS[sex], abs=0.1)
    steps = np.diff([observed["e0"].iloc[-1], *tables["ex"]])
    assert ((steps > 0) & (steps < 0.3)).all()


@pytest.mark.parametrize(("sex", "e65"), [("female", 26.30), ("male", 22.72)])
def test_spains_life_expectancy_at_65_in_2071_is_ines_as_larraga_quotes_it(real, sex, e65):
    key = {"sex": sex, "model": "logit", "year": 2071, "age": 65}
    assert real.row("forecast_life_tables", "ine_projection", **key)["ex"] == pytest.approx(
        e65, abs=0.05
    )


@pytest.mark.parametrize(("sex", "m0"), [("female", 0.00308), ("male", 0.00307)])
def test_spains_infant_rate_in_2070_is_ines_as_larraga_quotes_it(real, sex, m0):
    key = {"sex": sex, "model": "logit", "year": 2070, "age": 0}
    assert real.row("forecast_life_tables", "ine_projection", **key)["mx"] == pytest.approx(
        m0, rel=0.03
    )


def test_a_group_with_no_deaths_has_half_its_width_as_its_a():
    # All live five years; half then die, after one year each; the rest live four past ten.
    tables = Tables(np.array([0.0, 5, 10]), np.array([1, 1, 0.5]), np.array([10.0, 5, 2]))
    np.testing.assert_allclose(tables.q_and_a, [[0, 0.5, 1], [2.5, 1, 4]])
