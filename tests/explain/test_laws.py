import numpy as np
import pytest
from scipy import optimize, stats
from support import ROOT

from python_udfs.law_fitting import estimators_for, fit_law, goodness_of_fit
from python_udfs.laws import law_named

# Each law written out again, with the first age to simulate and the true parameters.
TRUTH = {
    "exponential": (50, [0.03], lambda x: 0.03 + 0 * x),
    "de_moivre": (50, [108], lambda x: 1 / (108 - x)),
    "gompertz": (50, [2e-5, 1.105], lambda x: 2e-5 * 1.105**x),
    "makeham": (50, [2e-3, 1e-5, 1.11], lambda x: 2e-3 + 1e-5 * 1.11**x),
    "makeham2": (20, [2e-3, 1e-4, 1e-5, 1.11], lambda x: 2e-3 + 1e-4 * x + 1e-5 * 1.11**x),
    "weibull": (50, [3e-13, 6], lambda x: 3e-13 * x**6),
    "pareto": (5, [2, 15], lambda x: 2 / (x + 15)),
    "kannisto": (50, [1e-5, 0.115], lambda x: 1 - 1 / (1 + 1e-5 * np.exp(0.115 * x))),
    "dormoy": (50, [0.96], lambda x: -np.log(0.96) + 0 * x),
    "dormoy2": (50, [-0.04, 1e-3], lambda x: -0.04 + 1e-3 * x),
    "dormoy3": (50, [0.26, -0.01, 1e-4], lambda x: 0.01 + 1e-4 * (x - 50) ** 2),
    "sang": (50, [0.97, 110], lambda x: -np.log(0.97) * 0.97**x / (0.97**x - 0.97**110)),
    "lazarus": (0, [1e-3, 2e-5, 1.1, 0.02, 0.6], lambda x: 1e-3 + 2e-5 * 1.1**x + 0.02 * 0.6**x),
}
NAMES = sorted(file.stem for file in (ROOT / "python_udfs/laws").glob("[a-z]*.py"))
FITS = [(name, estimator) for name in NAMES for estimator in estimators_for(law_named(name), True)]


def simulated(name, exposure, draws=20):
    first_age, _, force = TRUTH[name]
    bounds = np.arange(first_age, 101.0)
    exposure = np.full((draws, len(bounds) - 1), exposure)
    deaths = np.random.default_rng(4).poisson(exposure * force(bounds[:-1] + 0.5))
    return bounds, deaths.astype(float), exposure


@pytest.mark.parametrize(("name", "estimator"), FITS)
def test_every_law_recovers_its_parameters_from_simulated_deaths(name, estimator):
    bounds, deaths, exposure = simulated(name, 1e8)
    fit = fit_law(law_named(name), estimator, bounds, deaths, exposure)
    assert fit.converged.all()
    assert fit.parameters == pytest.approx(np.tile(TRUTH[name][1], (20, 1)), rel=0.03, abs=0)
    assert fit.force[0] == pytest.approx(TRUTH[name][2](bounds), rel=0.01)


def test_the_chi_square_of_a_true_law_is_near_its_degrees_of_freedom():
    fit = fit_law(law_named("makeham"), "maximum_likelihood", *simulated("makeham", 1e4, 500))
    assert fit.chi_square.mean() == pytest.approx(50 - 3, abs=1.5)


def test_no_makeham_curve_is_likelier_than_the_maximum_likelihood_one():
    bounds, deaths, exposure = simulated("makeham", 300.0, 1)
    assert (deaths == 0).any()
    fit = fit_law(law_named("makeham"), "maximum_likelihood", bounds, deaths, exposure)

    def aic(p):
        mx = p[0] / 1000 + np.exp(p[1] + p[2] * (bounds[:-1] + 0.5 - 80) / 10)
        return 6 - 2 * stats.poisson.logpmf(deaths[0], 300 * mx).sum()

    best = optimize.minimize(aic, [2, -3, 1], method="Nelder-Mead", tol=1e-9)
    assert fit.aic[0] == pytest.approx(best.fun, abs=1e-6)


def test_gompertz_by_least_squares_is_the_line_through_the_log_rates():
    bounds, deaths, exposure = simulated("makeham", 1e4, 1)
    slope, level = np.polyfit(bounds[:-1] + 0.5, np.log(deaths[0] / 1e4), 1)
    fit = fit_law(law_named("gompertz"), "least_squares", bounds, deaths, exposure)
    assert fit.parameters[0] == pytest.approx(np.exp([level, slope]), rel=1e-6)


def test_king_hardy_takes_c_from_the_differences_of_three_sums():
    bounds, deaths, exposure = simulated("makeham", 1e4, 1)
    first, second, third = deaths[0, :48].reshape(3, 16).sum(axis=1)
    fit = fit_law(law_named("makeham"), "king_hardy", bounds, deaths, exposure)
    assert fit.parameters[0, 2] == pytest.approx(((third - second) / (second - first)) ** (1 / 16))


def test_goodness_of_fit_of_two_ages_worked_by_hand():
    chi_square, ks, aic = goodness_of_fit(np.array([[1.0, 3.0]]), np.array([[2.0, 2.0]]), 1)
    assert (chi_square[0], ks[0]) == pytest.approx((1, 0.25))
    assert aic[0] == pytest.approx(2 - 2 * np.log(2 * np.exp(-2) * 8 / 6 * np.exp(-2)))


def test_a_falling_law_has_no_fit_to_mortality_that_rises():
    fit = fit_law(law_named("pareto"), "maximum_likelihood", *simulated("gompertz", 1e5, 3))
    assert not fit.converged.any()
    assert np.isnan(fit.parameters).all() and np.isnan(fit.aic).all()


@pytest.mark.parametrize(("name", "estimator"), FITS)
def test_a_village_gets_positive_rates_or_no_fit(name, estimator):
    bounds, deaths, exposure = simulated(name, 30.0)
    deaths[0] = 0
    if estimator != "king_hardy":  # its sums need a rate at every age
        deaths[:, 47] = exposure[:, 47] = 0
    fit = fit_law(law_named(name), estimator, bounds, deaths, exposure)
    assert fit.converged.any() and not fit.converged[0]
    assert (fit.mx[fit.converged] > 0).all() and np.isfinite(fit.aic[fit.converged]).all()
    assert np.isnan(fit.parameters[~fit.converged]).all()


def fitted_to_a_town(estimator, deaths):
    """Makeham's law in five-year groups from 50, a hundred times, with rounding of its own."""
    people = np.array([96, 94, 91, 86, 79, 68, 53, 34, 15])
    exposure = people * (1 + 1e-14 * np.random.default_rng(1).normal(size=(100, 9)))
    counts = np.tile(np.array(deaths, dtype=float), (100, 1))
    return fit_law(law_named("makeham"), estimator, np.arange(50.0, 96, 5), counts, exposure)


def test_a_fit_that_runs_down_to_a_rate_of_zero_is_no_fit():
    assert fitted_to_a_town("maximum_likelihood", [1, 1, 2, 2, 2, 3, 4, 3, 4]).converged.all()
    assert not fitted_to_a_town("maximum_likelihood", [0, 1, 1, 2, 3, 4, 4, 4, 3]).converged.any()


def test_a_fit_whose_parameters_the_data_do_not_fix_is_no_fit():
    # The rates fall but for the last, which any large c then fits, each with its own B.
    assert not fitted_to_a_town("least_squares", [0, 0, 0, 0, 0, 5, 3, 1, 4]).converged.any()
