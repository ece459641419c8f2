"""Simulated towns of 1,000, 5,000 and 25,000 people, whose true life expectancy is known."""

import shutil
from pathlib import Path

import pandas as pd
from duckdb import DuckDBPyConnection

from benchmarks.accuracy import Score, build

TRIAL = "small_places"
HIGHEST_ERRORS = {1_000: 1.05, 5_000: 0.88, 25_000: 0.64}


def run(reference: Path, scratch: Path) -> list[Score]:
    (scratch / "towns").mkdir()
    shutil.copyfile(reference / "towns/simulated_towns.csv", scratch / "towns/towns.csv")
    truth = pd.read_csv(reference / "published/peers/simulated_towns_truth.csv")
    with build(scratch / "towns", scratch / "small_places.duckdb") as warehouse:
        measured = measure(warehouse, "towns", truth)
    return [
        Score(TRIAL, f"{people:,} people, {name}", measured.loc[people, column], *limits)
        for people, highest in HIGHEST_ERRORS.items()
        for column, name, limits in [
            ("error", "error of e0", (None, highest)),
            ("error_alone", "error of e0, each town alone", (None, None)),
            ("coverage", "coverage", (0.92, 0.98)),
        ]
    ]


def measure(warehouse: DuckDBPyConnection, dataset: str, truth: pd.DataFrame) -> pd.DataFrame:
    """By the towns' size: root mean square errors of e0, and the share of intervals that hold it.

    `truth` has geo, people and true_e0. A town with no estimate makes its size's error NaN.
    """
    query = """
        select geo, estimate.e0, estimate.e0_lower, estimate.e0_upper, own.e0 as own_e0
        from small_area_life_expectancy as estimate
        left join life_expectancy as own using (dataset, geo, sex, year)
        where dataset = ?
    """
    towns = truth.merge(warehouse.execute(query, [dataset]).df(), how="left", validate="1:1")

    def root_mean_square(column: str, skipna: bool) -> pd.Series:
        squares = (towns[column] - towns["true_e0"]) ** 2
        return squares.groupby(towns["people"]).mean(skipna=skipna) ** 0.5

    is_held = towns["true_e0"].between(towns["e0_lower"], towns["e0_upper"])
    return pd.DataFrame(
        {
            "error": root_mean_square("e0", skipna=False),
            "error_alone": root_mean_square("own_e0", skipna=True),
            "coverage": is_held.groupby(towns["people"]).mean(),
        }
    )
