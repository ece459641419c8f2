import numpy as np
import pytest
from pydantic import ValidationError
from support import ABRIDGED, Real, csv, makeham, real_dataset

from mortalis.settings import Settings

AGES = np.arange(101)
GOMPERTZ = 2e-5 * 1.1 ** (AGES + 0.5)
GROUPS = np.array(ABRIDGED)


def years_of_gompertz():
    years = np.repeat([2000, 2010], 101)
    rates = np.concatenate([GOMPERTZ, 0.8 * GOMPERTZ])
    return csv(year=years, age=np.tile(AGES, 2), deaths=1e6 * rates, exposure=1e6)


def villages():
    """From a few deaths a year to a few hundred, in groups, with ages that no one is at."""
    random = np.random.default_rng(3)
    exposure = random.poisson(np.geomspace(0.7, 500, 120)[:, None], (120, len(GROUPS)))
    return csv(
        geo=np.repeat([f"village {i}" for i in range(120)] * 2, len(GROUPS)),
        year=np.repeat([2000, 2005], exposure.size),
        age=np.tile(GROUPS, 240),
        deaths=random.poisson(exposure * 3 * makeham(GROUPS + 2), (2, *exposure.shape)).ravel(),
        exposure=np.tile(exposure.ravel(), 2),
    )


DATASETS = {
    "gompertz_years": {
        "counts.csv": years_of_gompertz,
        "mortalis.yml": "graduation: {laws: [gompertz, pareto], law_years: [2000, 2010, 1900]}",
    },
    "gompertz_short": {
        "counts.csv": years_of_gompertz,
        "mortalis.yml": "graduation: {ages: [40, 79], knots: []}",
    },
    "gompertz_rates": {"rates.csv": csv(year=2000, age=AGES, mx=GOMPERTZ)},
    "gompertz_gap": {
        "counts.csv": csv(year=2000, age=AGES, deaths=500 * GOMPERTZ * (AGES != 52), exposure=500)
    },
    "spline_from_birth": {
        "rates.csv": csv(year=2000, age=AGES, mx=GOMPERTZ + 0.001 + 0.2 * (AGES == 0)),
        "mortalis.yml": "graduation: {ages: [0, 99]}",
    },
    "graduated_villages": {"counts.csv": villages},
}
HALF_YEAR = "graduation: {closure: half_year}"
for name, open_age, settings in [
    ("as_observed", 100, ""),
    ("at_100", 100, HALF_YEAR),
    ("too_young", 85, HALF_YEAR),
]:
    # q is 0.2 at every age, and life expectancy 4.5.
    counts = csv(year=2000, age=range(50, open_age + 1), deaths=2000, exposure=9000)
    DATASETS[f"closed_{name}"] = {"counts.csv": counts, "mortalis.yml": settings}
REAL_DATASETS = real_dataset("ine_spain") | {
    "spain_half_year": {"files": Real("data/ine_spain"), "mortalis.yml": HALF_YEAR}
}

# Taula 1 of the study of the Balearic Islands: Spain in 1990, 1995, ..., 2020.
PUBLISHED = {
    ("male", 50): [27.3, 28.0, 28.7, 29.4, 30.8, 31.4, 31.0],
    ("male", 65): [15.4, 16.1, 16.6, 17.1, 18.4, 18.8, 18.3],
    ("male", 80): [6.7, 7.1, 7.3, 7.4, 8.2, 8.4, 8.2],
    ("female", 50): [32.5, 33.5, 34.2, 34.8, 36.1, 36.3, 35.9],
    ("female", 65): [19.1, 19.9, 20.5, 21.1, 22.4, 22.6, 22.3],
    ("female", 80): [8.0, 8.6, 8.9, 9.2, 10.1, 10.2, 10.0],
}
PUBLISHED_AT_95 = {
    "male": [2.3, 2.1, 2.5, 2.4, 2.8, 2.8, 2.7],
    "female": [2.5, 2.3, 2.7, 2.7, 3.0, 3.0, 2.9],
}


def graduated(warehouse, dataset, method="spline", **equal):
    return warehouse.by_age("graduated_life_tables", dataset, method=method, **equal)


def spains_spline(real, sex, column, dataset="ine_spain"):
    rows = real.rows("graduated_life_tables", dataset, method="spline", sex=sex)
    return rows.pivot(index="age", columns="year", values=column)[list(range(1990, 2021, 5))]


@pytest.mark.parametrize(("sex", "age"), PUBLISHED)
def test_spains_graduated_life_expectancy_is_the_published_one(real, sex, age):
    ours = spains_spline(real, sex, "ex").loc[age]
    assert list(ours) == pytest.approx(PUBLISHED[sex, age], abs=0.1 if age == 50 else 0.12)


@pytest.mark.parametrize("sex", PUBLISHED_AT_95)
def test_life_expectancy_at_95_is_above_the_published_one_which_closes_at_100(real, sex):
    assert (spains_spline(real, sex, "ex").loc[95] - PUBLISHED_AT_95[sex]).between(0, 0.5).all()
    closed_at_100 = 0.5 + (1 - spains_spline(real, sex, "qx").loc[95:99]).cumprod().sum()
    assert list(closed_at_100) == pytest.approx(PUBLISHED_AT_95[sex], abs=0.2)


def test_a_laws_table_has_its_force_of_mortality_at_each_exact_age(invented):
    table = graduated(invented, "gompertz_years", "gompertz", year=2000)
    assert list(table.index) == list(range(50, 101))
    assert list(table.force_of_mortality) == pytest.approx(2e-5 * 1.1 ** AGES[50:], rel=1e-6)
    assert table.crude_qx[70] == pytest.approx(GOMPERTZ[70] / (1 + GOMPERTZ[70] / 2))


def test_every_estimator_finds_the_law_that_made_the_deaths(invented):
    fits = invented.rows("mortality_laws", "gompertz_years", law="gompertz", year=2010)
    assert set(fits.estimator) == {"maximum_likelihood", "least_squares", "king_hardy"}
    assert list(fits.value) == pytest.approx(list(fits.parameter.map({"B": 1.6e-5, "c": 1.1})))
    assert fits.chi_square.max() < 1e-6 and fits.ks.max() < 1e-9


@pytest.mark.parametrize("method", ["spline", "gompertz"])
def test_a_fall_of_a_fifth_shows_in_the_ratio_to_the_first_year(invented, method):
    table = graduated(invented, "gompertz_years", method, year=2010)
    m = GOMPERTZ[80]
    assert table.qx_ratio_to_first_year[80] == pytest.approx(0.8 * (2 + m) / (2 + 0.8 * m), 1e-4)


def test_a_law_fitted_to_the_last_year_alone_has_no_ratio_to_the_first(invented):
    table = graduated(invented, "gompertz_short", "gompertz")
    assert set(table.year) == {2010} and table.qx_ratio_to_first_year.isna().all()


def test_graduating_fewer_ages_does_not_cut_life_short(invented):
    table = graduated(invented, "gompertz_short", year=2000)
    observed = invented.by_age("life_tables", "gompertz_short", year=2000)
    assert list(table.index) == list(range(40, 81))
    assert table.ex[40] == pytest.approx(observed.ex[40], abs=1e-3)


def test_a_fit_that_does_not_converge_is_marked_and_has_no_table(invented):
    fits = invented.rows("mortality_laws", "gompertz_years", law="pareto")
    assert not fits.converged.any() and fits.value.isna().all()
    assert "pareto" not in set(invented.rows("graduated_life_tables", "gompertz_years").method)
    assert "pareto by maximum_likelihood" in invented.notes("gompertz_years")
    assert "law_years lists this year" in invented.notes("gompertz_years", year=1900)


def test_rates_alone_are_fitted_but_have_no_likelihood(invented):
    fits = invented.rows("mortality_laws", "gompertz_rates", law="gompertz", parameter="c")
    assert set(fits.estimator) == {"least_squares", "king_hardy"} and fits.aic.isna().all()
    assert graduated(invented, "gompertz_rates", "gompertz").mx[70] == pytest.approx(GOMPERTZ[70])


def test_an_age_with_no_deaths_gets_a_rate_from_a_poisson_fit(invented):
    table = graduated(invented, "gompertz_gap")
    assert table.crude_qx[52] == 0 and 0.5 < table.mx[52] / GOMPERTZ[52] < 1
    assert "Poisson" in invented.notes("gompertz_gap")


def test_a_spline_that_misses_infant_mortality_gets_a_warning(invented):
    assert "fits badly" in invented.notes("spline_from_birth")
    assert "fits badly" not in invented.notes("gompertz_years")


def test_every_village_has_a_graduated_table_or_a_note(invented):
    def populations(table, **equal):
        rows = invented.rows(table, "graduated_villages", **equal)
        return set(zip(rows.geo, rows.year, strict=True))

    made = populations("graduated_life_tables", method="spline")
    skipped = populations("build_notes", kind="skipped", topic="graduated_life_tables")
    assert made == populations("life_expectancy") - skipped


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"graduation": {"laws": ["gompers"]}}, "choose among de_moivre"),
        ({"graduation": {"ages": [50, 51]}}, "four ages"),
        ({"compare": [{"from": {}, "to": {}}]}, "say what to compare"),
        ({"compare": [{"from": {"yr": 1975}, "to": {"year": 2000}}]}, "yr"),
    ],
)
def test_settings_that_cannot_be_used_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        Settings.model_validate(settings)


@pytest.mark.parametrize("sex", PUBLISHED_AT_95)
def test_closed_as_the_study_closes_it_the_spline_has_its_life_expectancy_at_95(real, sex):
    ours = spains_spline(real, sex, "ex", "spain_half_year").loc[95]
    assert list(ours) == pytest.approx(PUBLISHED_AT_95[sex], abs=0.185)


def test_those_who_reach_100_may_be_given_half_a_year(invented):
    observed, closed = (graduated(invented, f"closed_{how}") for how in ("as_observed", "at_100"))
    assert list(observed.ex[[99, 100]]) == pytest.approx([4.5, 4.5])
    assert list(closed.ex[[99, 100]]) == pytest.approx([0.9 + 0.8 * 0.5, 0.5])
    assert graduated(invented, "closed_too_young").ex[85] == pytest.approx(4.5)
