"""Seeded draws of input. What is expected of each follows from the rows that were written."""

import numpy as np
import pandas as pd
import pytest
from core.drawn import as_files, sound, spoilt, with_more

SEEDS = range(12)
RESULTS = {
    "death_rates": ["age", "deaths", "exposure"],
    "life_expectancy": ["e0", "e0_lower", "is_doubtful"],
    "standardised_rates": ["cause", "deaths", "rate"],
    "apvp": ["cause", "years_lost"],
    "mortality_ratios": ["cause", "expected", "smr"],
}


def drawn(seed, change=None):
    random = np.random.default_rng(seed)
    tables = sound(random)
    return change(tables, random) if change else tables


DATASETS = {
    f"drawn {seed} {name}": as_files(drawn(seed, change))
    for seed in SEEDS
    for name, change in {"sound": None, "more": with_more, "spoilt": spoilt}.items()
}


def amounts(warehouse, dataset):
    rows = warehouse.rows("reconciliation", dataset)
    return rows[rows.measure.str.endswith("deaths")].groupby("fate").amount.sum()


@pytest.mark.parametrize("seed", SEEDS)
def test_totals_wider_groups_parents_and_copies_move_no_result(invented, seed):
    for table, columns in RESULTS.items():
        before, after = (invented.rows(table, f"drawn {seed} {name}") for name in ("sound", "more"))
        after = after[after.geo.isin(before.geo)]
        columns = ["geo", "sex", "year", *columns]
        pd.testing.assert_frame_equal(
            *(rows[columns].sort_values(columns[:4], ignore_index=True) for rows in (before, after))
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_added_is_set_aside_and_each_death_is_used_once(invented, seed):
    fates = amounts(invented, f"drawn {seed} more")
    assert fates.sum() == drawn(seed, with_more)[0].n.sum()
    assert fates["used"] == drawn(seed)[0].n.sum()
    assert set(fates.index) <= {"used", "total", "repeated"}


@pytest.mark.parametrize("seed", SEEDS)
def test_deaths_of_spoilt_rows_are_published_or_reported_and_marked(invented, seed):
    name, (deaths, _) = f"drawn {seed} spoilt", drawn(seed, spoilt)
    read = deaths.groupby(["geo", "sex", "year"]).n.sum()
    published = invented.frame("from death_rates where dataset = ?", name)
    published = published.groupby(["geo", "sex", "year"]).deaths.sum().reindex(read.index).fillna(0)
    fates = amounts(invented, name)
    assert fates.sum() == read.sum()
    assert published.sum() + fates.drop("used", errors="ignore").sum() == pytest.approx(read.sum())
    marked = invented.frame("select geo, sex, year from screening where dataset = ?", name)
    assert set(read.index[published < read - 1e-6]) <= set(
        marked.itertuples(index=False, name=None)
    )
