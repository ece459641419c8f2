"""Excess deaths: whether ordinary years fall within the limits, and the size of 2020's."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from benchmarks.accuracy import Score, build
from benchmarks.accuracy.countries import read_countries
from benchmarks.accuracy.forecasts import with_open_age

FIRST_YEAR, ORDINARY_YEARS = 1975, (1990, 2019)
# Our own separate calculation, in NumPy: a log-linear trend of 2010–2019 at each age.
P_SCORES_OF_2020, TOLERANCE = {"spain": 15.4, "netherlands": 8.5, "denmark": 0.9}, 2.5


def run(reference: Path, scratch: Path) -> list[Score]:
    counts = with_open_age(read_countries(reference))
    for name, country in counts[counts["year"] >= FIRST_YEAR].groupby("geo"):
        folder = scratch / "data" / str(name)
        folder.mkdir(parents=True)
        country.to_csv(folder / "counts.csv", index=False)
        (folder / "mortalis.yml").write_text("forecast: {models: []}", encoding="utf-8")
    with build(scratch / "data", scratch / "excess.duckdb") as warehouse:
        query = "select dataset, p_score from excess_deaths where year = 2020 and sex = 'total'"
        found = dict(warehouse.sql(query).fetchall())
        return [
            Score("excess", "intervals that hold the deaths", coverage(warehouse), 0.90, 0.98),
            *(
                Score(
                    "excess", f"{name}, 2020, %", found[name], value - TOLERANCE, value + TOLERANCE
                )
                for name, value in P_SCORES_OF_2020.items()
                if name in found
            ),
        ]


def coverage(warehouse: DuckDBPyConnection, datasets: str = "%") -> float:
    [(share,)] = warehouse.execute(
        """
        select avg((deaths between expected_lower and expected_upper)::integer)
        from excess_deaths where year between ? and ? and dataset like ?
        """,
        [*ORDINARY_YEARS, datasets],
    ).fetchall()
    return float(share)
