"""Data that end in a low open group, against the `hmd` tables of the same data's single ages."""

from pathlib import Path

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from benchmarks.accuracy import Score, build
from benchmarks.accuracy.countries import read_countries
from python_udfs.ages.closure import close
from scripts.fit_old_ages import as_tables, fit_closure, grouped

TRIAL = "open_group"
# By open age: the highest mean errors of e0 and of life disparity, and the highest coverage.
TARGETS = {65: (0.45, 0.6, 0.99), 75: (0.20, 0.35, 0.99), 85: (0.05, 0.15, 1.0)}
FIRST_YEAR, LAST_YEAR = 1990, 2019


def run(reference: Path, scratch: Path) -> list[Score]:
    counts = read_countries(reference)
    recent = counts[counts["year"].between(FIRST_YEAR, LAST_YEAR)]
    early = counts[(counts["year"] < 1940) & (counts["year"] % 5 == 0)]
    for name, files in (datasets(recent, "recent") | datasets(early, "early")).items():
        (scratch / "data" / name).mkdir(parents=True)
        for file, text in files.items():
            (scratch / "data" / name / file).write_text(text, encoding="utf-8")
    with build(scratch / "data", scratch / "open_group.duckdb") as warehouse:
        published = scores(warehouse, "recent") + _early_scores(warehouse, "early")
    return published + _left_out_scores(counts)


def datasets(counts: pd.DataFrame, prefix: str) -> dict[str, dict[str, str]]:
    """The files of each dataset: the single ages, and their groups to each open age."""

    def files(table: pd.DataFrame, life_table: str = "") -> dict[str, str]:
        settings = f"forecast: {{models: []}}\nlife_table: {{{life_table}}}\n"
        return {"counts.csv": table.to_csv(index=False), "mortalis.yml": settings}

    made = {f"{prefix}_truth": files(counts)}
    for age in TARGETS:
        groups = in_groups(counts, age)
        made[f"{prefix}_{age}"] = files(groups, "method: extended" if age >= 85 else "")
        made[f"{prefix}_{age}_standard"] = files(groups, "method: standard")
    return made | {f"{prefix}_split": files(in_groups(counts, 85), "single_ages: true")}


def in_groups(counts: pd.DataFrame, open_age: int) -> pd.DataFrame:
    """0, 1-4, 5-9, ... and an open group."""
    age = counts["age"]
    group = np.where(age < 5, np.minimum(age, 1), np.minimum(age - age % 5, open_age))
    table = counts.assign(age=group).groupby(["geo", "sex", "year", "age"], as_index=False).sum()
    return table.assign(age=table["age"].astype(str).replace(str(open_age), f"{open_age}+"))


def scores(warehouse: DuckDBPyConnection, prefix: str) -> list[Score]:
    found = []
    for age, (e0, disparity, coverage) in TARGETS.items():
        names = [f"{age}+, {name}" for name in ("error of e0", "error of disparity", "coverage")]
        limits = [(None, e0), (None, disparity), (0.9, coverage)]
        extended = _errors(warehouse, prefix, f"{age}")
        standard = _errors(warehouse, prefix, f"{age}_standard")
        for name, value, limit, textbook in zip(names, extended, limits, standard, strict=True):
            found += [Score(TRIAL, name, value, *limit), Score(TRIAL, f"{name}, by 1/m", textbook)]
    [(error,)] = warehouse.execute(
        """
        select avg(error) from (
            select
                if(count(split.mx) = count(*), sqrt(avg(ln(split.mx / truth.mx) ^ 2)), 'nan')
                as error
            from (from life_tables where dataset = $prefix || '_truth') as truth
            left join (from life_tables where dataset = $prefix || '_split') as split
                using (geo, sex, year, age)
            where age between 40 and 99 and sex <> 'total' and truth.mx > 0
            group by geo, sex, year
        )
        """,
        {"prefix": prefix},
    ).fetchall()
    return [*found, Score(TRIAL, "single ages, error of ln m", error, None, 0.075)]


def _errors(warehouse: DuckDBPyConnection, prefix: str, name: str) -> list[float]:
    """Mean absolute errors of e0 and life disparity, and the coverage; NaN if a table lacks."""
    tables = warehouse.execute(
        """
        select abs(cut.e0 - truth.e0), abs(cut.life_disparity - truth.life_disparity),
            (truth.e0 between cut.e0_lower and cut.e0_upper)::double
        from (from life_expectancy where dataset = ? and method = 'hmd') as truth
        left join (from life_expectancy where dataset = ?) as cut using (geo, sex, year)
        where sex <> 'total'
        """,
        [f"{prefix}_truth", f"{prefix}_{name}"],
    ).df()
    return list(tables.mean(skipna=False))


def _early_scores(warehouse: DuckDBPyConnection, prefix: str) -> list[Score]:
    """Where mortality was high, 1/m was nearly right, and is the figure to match."""
    return [
        Score(
            TRIAL,
            f"{age}+, error of e0 before 1940",
            _errors(warehouse, prefix, f"{age}")[0],
            None,
            _errors(warehouse, prefix, f"{age}_standard")[0],
        )
        for age in TARGETS
    ]


def _left_out_scores(counts: pd.DataFrame) -> list[Score]:
    """The warehouse's constants have seen these countries. Here each is closed without its own."""
    tables = as_tables(counts)
    found = []
    for age, (highest, _, _) in TARGETS.items():
        errors, held = [], []
        for geo in sorted(set(tables.geo)):
            own = tables.where(
                (tables.geo == geo) & (tables.year >= FIRST_YEAR) & (tables.year <= LAST_YEAR)
            )
            closure = close(
                np.arange(0, age + 1, 5),
                grouped(own.deaths, age),
                grouped(own.exposure, age),
                constants=fit_closure(tables.where(tables.geo != geo), age),
            )
            survivors = np.exp(-own.mx[:, :age].sum(axis=1))
            errors += list(survivors * np.abs(closure.ex - own.ex[:, age]))
            held += list(np.abs(np.log(closure.ex / own.ex[:, age])) < 1.96 * closure.error)
        name = f"{age}+, country left out, the closure's"
        found += [
            Score(TRIAL, f"{name} error of e0", float(np.mean(errors)), None, highest),
            Score(TRIAL, f"{name} coverage", float(np.mean(held)), 0.9),
        ]
    return found
