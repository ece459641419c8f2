"""Invented input of real size and in real layouts, from a seed."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from scipy.special import expit

from python_udfs.arrays import Floats

SEED = 2020
AGES = np.arange(111)
ABRIDGED = np.array([0, 1, *range(5, 100, 5)])
SEXES = ("female", "male")


def death_rates(years: int, sex: str, random: np.random.Generator) -> Floats:
    """Years by single ages: mortality that has fallen, unevenly, to that of Europe today."""
    before = np.cumsum(random.normal(1, 0.8, years))[::-1, None]
    childhood = (0.003 * np.exp(-1.5 * AGES) + 0.0002) * np.exp(0.033 * before)
    level = random.normal(-2.9 if sex == "male" else -3.3, 0.1)
    rates: Floats = childhood + expit(
        level + 0.11 * (AGES - 80) + 0.024 * before * (1 - AGES / 140)
    )
    return rates


def _stationary(rates: Floats) -> Floats:
    people: Floats = np.exp(rates / 2 - np.cumsum(rates, axis=-1))
    return people


def write_hmd(folder: Path, countries: int, years: int = 100) -> None:
    """Deaths and exposures of each country, as the HMD's text files."""
    random = np.random.default_rng(SEED)
    labels = [*map(str, AGES[:-1]), "110+"]
    cells = [f"{year:>6}{age:>12}" for year in range(2021 - years, 2021) for age in labels]
    for country in range(countries):
        births = 10 ** random.uniform(4, 6)
        rates = np.array([death_rates(years, sex, random) for sex in SEXES])
        exposure = np.round(births * _stationary(rates), 2)
        deaths = random.poisson(exposure * rates).astype(float)
        for name, title, values in (
            ("Deaths", "Deaths", deaths),
            ("Exposures", "Exposure to risk", exposure),
        ):
            women, men = values.reshape(2, -1).tolist()
            lines = [
                f"Country {country}, {title} (period 1x1), \tLast modified: 01 Jan 2021",
                "",
                "  Year          Age             Female            Male           Total",
                *(
                    f"{c}{f:20.2f}{m:16.2f}{f + m:16.2f}"
                    for c, f, m in zip(cells, women, men, strict=True)
                ),
            ]
            (folder / f"{country}.{name}_1x1.txt").write_text("\n".join(lines) + "\n")


def write_town(folder: Path) -> None:
    """Twenty-one rows: the women of a town, in one year."""
    random = np.random.default_rng(SEED)
    rates = death_rates(1, "female", random)[0]
    people = 400 * _stationary(rates)
    deaths, population = (np.add.reduceat(part, ABRIDGED) for part in (people * rates, people))
    table = {"age": ABRIDGED, "deaths": random.poisson(deaths), "population": population.round()}
    pd.DataFrame(table).assign(year=2020, sex="female").to_csv(folder / "town.csv", index=False)


def write_small_areas(folder: Path, places: int = 8000, years: int = 10) -> None:
    """Municipalities of Spain's sizes: half of them have fewer than 600 people."""
    random = np.random.default_rng(SEED)
    rates = np.array([death_rates(years, sex, random) for sex in SEXES])
    shares = _stationary(rates) / _stationary(rates).sum(axis=-1, keepdims=True) / 2
    sizes = np.exp(random.normal(6.4, 1.8, places))[:, None, None, None]
    alive, dying = (np.add.reduceat(part, ABRIDGED, axis=-1) for part in (shares, shares * rates))
    people = random.poisson(sizes * alive)
    names = [f"Town {place}" for place in range(places)]
    cells = pd.MultiIndex.from_product(
        [names, SEXES, range(2021 - years, 2021), ABRIDGED], names=["geo", "sex", "year", "age"]
    )
    table = cells.to_frame(index=False).assign(
        deaths=random.poisson(people * dying / alive).ravel(), population=people.ravel()
    )
    _write_csv(folder / "towns.csv", [pa.Table.from_pandas(table, preserve_index=False)])


def write_death_records(folder: Path, records: int, years: int = 50) -> None:
    """The deaths of a stationary Spain, one to a line, and its 1 January populations."""
    random = np.random.default_rng(SEED)
    first_year, each = 2021 - years, records // years // 2
    batches, people = [], []
    for sex in SEXES:
        rates = death_rates(1, sex, random)[0]
        alive = _stationary(rates) * each / (_stationary(rates) * rates).sum()
        for year in range(first_year, 2022):
            people.append(
                pd.DataFrame(
                    {
                        "geo": "ES",
                        "sex": sex,
                        "date": f"{year}-01-01",
                        "age": AGES,
                        "population": alive.round(),
                    }
                )
            )
        for year in range(first_year, 2021):
            age = random.choice(AGES, each, p=alive * rates / each) + random.random(each)
            death = np.datetime64(f"{year}-01-01") + random.integers(0, 365, each)
            birth = death - (age * 365.25).astype(int)
            columns = {
                "geo": ["ES"] * each,
                "sex": [sex] * each,
                "birth_date": birth,
                "death_date": death,
            }
            batches.append(pa.table(columns))
    _write_csv(folder / "deaths.csv", batches)
    pd.concat(people).to_csv(folder / "population.csv", index=False)


def _write_csv(file: Path, tables: list[pa.Table]) -> None:
    options = pyarrow.csv.WriteOptions(quoting_style="none")
    pyarrow.csv.write_csv(pa.concat_tables(tables), file, options)
