"""The stochastic models on real data, against runs of R's demography and StMoMo."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from support import Real, reference_folder

POISSON = "models: [lee_carter_poisson, renshaw_haberman, apc, cbd], clip_cohorts: 3"


def recent_spain(*sexes):
    """Only the years that are fitted, as the whole files make each build slower."""
    mx, exposure = (
        pd.read_csv(
            reference_folder() / f"data/hmd_spain/{name}_1x1.txt",
            sep=r"\s+",
            skiprows=2,
            na_values=".",
        )
        .query("Year >= 1979")
        .melt(["Year", "Age"], list(sexes), "sex")
        .fillna(0)
        for name in ("Mx", "Exposures")
    )
    counts = mx.assign(deaths=mx["value"] * exposure["value"], exposure=exposure["value"])
    return counts.drop(columns="value").to_csv(index=False)


def dataset(files, settings):
    return {**files, "mortalis.yml": f"forecast: {{{settings}}}"}


MEN = {"spain.csv": partial(recent_spain, "Male")}
REAL_DATASETS = {
    "lc_none": dataset({"files": Real("data/hmd_spain")}, "years: [1979, 2018]"),
    "lc_deaths": dataset({"spain.csv": partial(recent_spain, "Male", "Female")}, "adjust: deaths"),
    "lc_larraga": dataset({"files": Real("data/ine_spain")}, "years: [1979, 2019]"),
    "poisson_55": dataset(MEN, f"{POISSON}, ages: [55, 89]"),
    "poisson_0": dataset(MEN, f"{POISSON}, ages: [0, 99]"),
    "pandemic": dataset(
        {"files": Real("data/ine_spain")}, "years: [1981, 2020], backtest_years: 1"
    ),
    "regions_ahead": dataset({"files": Real("data/spain_regions")}, "models: [lee_carter, li_lee]"),
}


def peer(name):
    return pd.read_csv(reference_folder() / f"published/peers/{name}.csv")


def parameter(real, name, sex, term):
    return real.rows("model_parameters", name, sex=sex, term=term).set_index("position")["value"]


@pytest.mark.parametrize("sex", ["male", "female"])
@pytest.mark.parametrize(("adjust", "tolerance"), [("none", 1e-4), ("deaths", 0.01)])
def test_lee_carter_has_the_parameters_of_demography(real, sex, adjust, tolerance):
    name = f"lc_{adjust}"
    ages = peer("lee_carter_ages").query("sex == @sex")
    years = peer("lee_carter_years").query("sex == @sex and adjustment == @adjust")
    for term in ("ax", "bx"):
        np.testing.assert_allclose(parameter(real, name, sex, term), ages[term], atol=1e-6, rtol=0)
    np.testing.assert_allclose(
        parameter(real, name, sex, "kt"), years["kt"], atol=tolerance, rtol=0
    )


@pytest.mark.parametrize(("sex", "explained"), [("male", 0.8787), ("female", 0.8690)])
@pytest.mark.parametrize("name", ["lc_none", "lc_deaths"])
def test_the_variance_explained_matches_our_separate_calculation(real, name, sex, explained):
    assert round(real.row("model_fits", name, sex=sex)["variance_explained"], 4) == explained


@pytest.mark.parametrize(("sex", "printed"), [("male", 0.885), ("female", 0.873)])
def test_lee_carter_explains_about_the_variance_that_larraga_prints(real, sex, printed):
    # Larraga (2023) fits the HMD's rates, and these are from INE's population.
    explained = real.row("model_fits", "lc_larraga", sex=sex)["variance_explained"]
    assert explained == pytest.approx(printed, abs=0.003)


@pytest.mark.parametrize("adjust", ["none", "deaths"])
def test_lee_carter_has_the_forecasts_and_limits_of_demography(real, adjust):
    both = peer("lee_carter_forecast").query("adjustment == @adjust")
    both = both.merge(real.rows("forecast_life_tables", f"lc_{adjust}"), on=["sex", "year", "age"])
    assert len(both) == 24
    ours, theirs = ["mx_y", "mx_lower", "mx_upper"], ["mx_x", "mx_lower95", "mx_upper95"]
    np.testing.assert_allclose(both[ours], both[theirs], rtol=0.001)


def test_poisson_models_reach_the_deviances_of_stmomo(real):
    fits = peer("poisson_fits")
    assert len(fits) == 7
    for theirs in fits.itertuples():
        ours = real.row("model_fits", f"poisson_{theirs.age_from}", model=theirs.model)
        assert ours["converged"] and not ours["is_shrunk"]
        assert ours["parameters"] == theirs.parameters
        if theirs.model == "renshaw_haberman":
            assert ours["deviance"] <= theirs.deviance * 1.001
        else:
            assert ours["deviance"] == pytest.approx(theirs.deviance, rel=1e-4)


def test_renshaw_haberman_meets_its_constraints(real):
    terms = real.rows("model_parameters", "poisson_0", model="renshaw_haberman")
    sums = terms.groupby("term")["value"].sum()
    np.testing.assert_allclose(sums[["bx", "b2x", "kt", "gamma"]], [1, 1, 0, 0], atol=1e-8)


@pytest.mark.parametrize("sex", ["female", "male", "total"])
def test_no_trend_foresaw_the_pandemic(real, sex):
    backtest = real.row("backtests", "pandemic", sex=sex, year=2020)
    assert backtest["e0_forecast"] - backtest["e0_observed"] > 1
    assert not backtest["e0_covered"]


@pytest.mark.parametrize("model", ["lee_carter", "li_lee"])
def test_all_nineteen_regions_get_a_human_forecast(real, model):
    births = real.rows("forecast_life_tables", "regions_ahead", model=model, year=2050, age=0)
    regions = births[births["geo"] != "ES"]
    assert len(regions) == 19 * 3 and {"ES63", "ES64"} <= set(regions["geo"])
    assert regions["ex"].between(74, 95).all()
    assert np.isfinite(regions[["ex_lower", "ex_upper"]]).all(axis=None)
