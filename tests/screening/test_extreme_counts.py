"""No population's arithmetic may stop a build, even if its user vouches for it.

The build passes only if the gate finds nothing, in any table.
"""

import itertools

import numpy as np
import pandas as pd
import pytest
import yaml
from support import ROOT, Warehouse, makeham, mortalis, write_files

LAWS = [file.stem for file in (ROOT / "python_udfs/laws").glob("[a-z]*.py")]
GRIDS = [
    np.arange(111),
    np.arange(86),
    np.array([0, 1, *range(5, 105, 5)]),
    np.array([0, 1, *range(10, 110, 10)]),
    np.array([0, 15, 45, 65]),
    np.arange(60, 101),
]
LOW_GRIDS = [np.array([0, 1, *range(5, top + 1, 5)]) for top in (35, 75, 75, 85)]
LEVELS = [-2, 0, 0, 0, 1, 2]  # powers of ten, of ordinary rates
SEED = 0
YEARS = range(2000, 2006)
SEXES = ("female", "male")
SETTINGS = {
    "screening": {"accept": [{"year": [1500, 2500]}]},
    "forecast": {
        "models": ["lee_carter", "lee_carter_poisson", "apc", "cbd", "li_lee"],
        "until": 2008,
    },
    "graduation": {"laws": "all"},
}


def extreme(random, ages, levels):
    """Exposures from a day to a billion years, and rates from none to hundreds a year."""
    size = 10 ** random.choice([-1, 0, 0.5, 1, 2, 9])
    wildness = random.choice([0, 0.3, 1.5])
    exposure = size * np.exp(-np.cumsum(makeham(ages) * np.diff([*ages, ages[-1] + 1])) / 2)
    exposure *= 10 ** random.normal(0, wildness, len(ages)) * (random.random(len(ages)) > 0.05)
    exposure = exposure.clip(0, 5e9)
    rates = makeham(ages, 10.0 ** random.choice(levels))
    deaths = random.poisson(np.minimum(exposure * rates, 1e11))
    return exposure.round(3), (deaths + (random.random(len(ages)) < 0.1)).clip(0, 5e9)


def counts(seed, places, grids=GRIDS, years=YEARS, levels=LEVELS):
    random, frames = np.random.default_rng(SEED + seed), []
    for place in range(places):
        ages = grids[place % len(grids)]
        labels = [f"{a}-{b - 1}" for a, b in itertools.pairwise(ages)] + [f"{ages[-1]}+"]
        for sex in SEXES:
            for year in years:
                exposure, deaths = extreme(random, ages, levels)
                where = {"geo": f"p{place}", "sex": sex, "year": year, "age": labels}
                frames.append(pd.DataFrame(where | {"deaths": deaths, "exposure": exposure}))
    return pd.concat(frames)


def triangles(seed):
    rows = counts(seed, 13).query("geo in ('p0', 'p6', 'p12')")
    rows["age"] = rows.age.str.extract(r"(\d+)", expand=False).astype(int)
    halves = [
        rows.assign(cohort=rows.year - rows.age - i, deaths=(rows.deaths + i) // 2) for i in (0, 1)
    ]
    people = rows.assign(date=rows.year.astype(str) + "-01-01", population=rows.exposure.round())
    return {
        "deaths.csv": pd.concat(halves).drop(columns="exposure"),
        "people.csv": people[["geo", "sex", "date", "age", "population"]],
    }


def by_cause(seed):
    rows = counts(seed, 6)
    external = np.random.default_rng(seed).binomial(rows.deaths.astype(int), 0.5)
    return pd.concat([rows.assign(cause="all"), rows.assign(cause="external", deaths=external)])


def rates(seed, column):
    rows = counts(seed, 6).query("exposure > 0")
    mx = (rows.deaths / rows.exposure).clip(0, 1.9)
    value = mx if column == "mx" else -np.expm1(-5 * mx)
    return rows.drop(columns=["deaths", "exposure"]).assign(**{column: value})


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extreme")
    datasets = {
        "counts": {"a.csv": counts(1, 24)},
        "triangles": triangles(2),
        "causes": {"a.csv": by_cause(3)},
        "mx": {"a.csv": rates(4, "mx")},
        "qx": {"a.csv": rates(5, "qx")},
        "low": {"a.csv": counts(6, 12, LOW_GRIDS)},
        # Where rates leap from year to year, nearly every year is a shock.
        "steady": {"a.csv": counts(9, 10, LOW_GRIDS, range(1997, 2006), levels=[0])},
        "split": {"a.csv": counts(7, 10, [*LOW_GRIDS, *GRIDS[2:5]])},
        "split_mx": {"a.csv": rates(8, "mx")},
    }
    split = {"life_table": {"single_ages": True}, "generational": {"cohorts": [1950, 1951]}}
    settings = SETTINGS | {"datasets": {"split": split, "split_mx": split}}
    for name, files in datasets.items():
        texts = {
            file: rows.to_csv(index=False, float_format="%.6f") for file, rows in files.items()
        }
        write_files(folder / "data" / name, texts)
    write_files(folder / "data", {"mortalis.yml": yaml.safe_dump(settings)})
    done = mortalis("build", folder / "data", "-o", folder / "a.duckdb")
    assert done.returncode == 0, done.stderr
    return Warehouse(folder / "a.duckdb")


def test_the_gate_finds_nothing_in_any_method(built):
    project = yaml.safe_load((ROOT / "dbt_project.yml").read_text("utf-8"))
    methods = built.frame("select distinct method from life_tables_by_method").method
    assert set(methods) == set(project["vars"]["life_table_methods"]) - {"published"}
    assert built.value("select sum(failures) from quality_checks") == 0


def test_nor_in_any_law_or_model(built):
    assert set(built.frame("select distinct law from mortality_laws").law) == set(LAWS)
    models = built.frame("select distinct model from forecast_life_tables").model
    assert set(models) == set(SETTINGS["forecast"]["models"])


@pytest.mark.parametrize("dataset", ["counts", "low", "split", "steady"])
@pytest.mark.parametrize(
    ("table", "topics"),
    [
        ("forecasts", ["forecasts", "forecast_life_tables"]),
        ("excess_deaths", ["excess_deaths"]),
        ("small_area_life_expectancy", ["small_area_rates"]),
    ],
)
def test_each_series_gets_an_estimate_or_a_note(built, dataset, table, topics):
    built.rows(table, "steady")
    unexplained = f"""
        select distinct geo, sex from life_expectancy as series
        anti join {table} using (dataset, geo, sex)
        anti join (from build_notes where kind = 'skipped' and list_contains(?, topic)) as note
            on note.dataset = series.dataset
            and coalesce(note.geo = series.geo and note.sex = series.sex, true)
        where dataset = ?
    """
    assert built.frame(unexplained, topics, dataset).empty


@pytest.mark.parametrize(("dataset", "width"), [("low", 5), ("split", 1), ("split_mx", 1)])
def test_low_open_groups_are_carried_to_100(built, dataset, width):
    estimated = built.rows("life_tables", dataset, is_estimated=True)
    assert estimated.age.max() == 100 and estimated.age_width.mode()[0] == width
