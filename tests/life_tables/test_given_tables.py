"""A printed life table keeps its own figures, whichever of its columns it comes with."""

import numpy as np
import pandas as pd
import pytest
from support import ABRIDGED, Real, makeham


def printed(ages):
    """Makeham's law integrated finely, and rounded as an office would."""
    step = 0.01
    alive = 1e5 * np.exp(-np.cumsum(np.r_[0, makeham(np.arange(0, 130, step) - 0.5) * step]))
    above = np.cumsum(((alive[1:] + alive[:-1]) / 2 * step)[::-1])[::-1]
    at = (np.array(ages) / step).round().astype(int)
    lx, tx = alive[at], above[at]
    dx, lived = -np.diff([*lx, 0]), -np.diff([*tx, 0])
    ax = (lived - np.diff([*ages, ages[-1]]) * (lx - dx)) / dx
    table = pd.DataFrame({"mx": dx / lived, "qx": dx / lx, "ax": ax, "lx": lx, "ex": tx / lx})
    return table.round({"mx": 6, "qx": 6, "ax": 2, "lx": 0, "ex": 2}).assign(year=2000, age=ages)


GRIDS = {"complete": printed(list(range(101))), "abridged": printed(ABRIDGED)}
COLUMNS = ["mx qx ax lx ex", "qx lx ex", "qx ex", "mx ex", "lx ex", "lx", "ex", "mx ax"]
DATASETS = {
    f"given {grid} {columns}": {
        "a.csv": table[["year", "age", *columns.split()]].to_csv(index=False)
    }
    for grid, table in GRIDS.items()
    for columns in COLUMNS
} | {
    "given to 90": {
        "a.csv": GRIDS["complete"]
        .query("age <= 90")[["year", "age", "qx", "ex"]]
        .to_csv(index=False)
    }
}
OWN_E0 = {
    "destatis/Sterbetafel": (2023, {"male": 78.47, "female": 83.19}),
    "ine/ine_27153": (2024, {"male": 81.38, "female": 86.53}),
    "insee/fm_t68": (2018, {"male": 79.59, "female": 85.48}),
    "ons/nationallifetables3yruk": (2019, {"male": 79.04, "female": 82.86}),
    "ssa/": (2017, {"female": 80.96}),
}
REAL_DATASETS = {
    f"given {start.split('/')[0]}": {"*": Real(f"world/{start}*")} for start in OWN_E0
} | {name: {"files": Real(f"world/{name}")} for name in ("iceland", "cbs")}


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("columns", COLUMNS)
def test_each_printed_column_is_kept(invented, grid, columns):
    table = invented.by_age("life_tables", f"given {grid} {columns}")
    given = GRIDS[grid].set_index("age")
    assert set(table.method) == {"published"} and list(table.index) == list(given.index)
    slack = {"mx": 1e-12, "qx": 1e-5, "ax": 0.02, "lx": 0.5, "ex": 0.01}
    for column in columns.split():
        assert table[column].to_numpy() == pytest.approx(given[column], abs=slack[column]), column
    assert table.ex[0] == pytest.approx(given.ex[0], abs=0.01 if "ex" in columns else 0.25)


def test_a_table_that_stops_at_a_closed_age_keeps_its_life_expectancy(invented):
    table = invented.by_age("life_tables", "given to 90")
    assert table.ex.to_numpy() == pytest.approx(GRIDS["complete"].ex[:92], abs=0.015)


@pytest.mark.parametrize("start", OWN_E0)
def test_an_offices_table_keeps_its_life_expectancy(real, start):
    year, printed_e0 = OWN_E0[start]
    for sex, e0 in printed_e0.items():
        row = real.row("life_expectancy", f"given {start.split('/')[0]}", year=year, sex=sex)
        assert row.method == "published" and row.e0 == pytest.approx(e0, abs=0.01)


@pytest.mark.parametrize(
    ("dataset", "year", "women", "men", "within"),
    [
        ("iceland", 2019, 84.56, 81.45, 0.05),  # our own separate calculation
        ("cbs", 2022, 83.1, 80.1, 0.07),  # CBS's own
    ],
)
def test_other_offices_counts_give_their_life_expectancy(real, dataset, year, women, men, within):
    e0 = real.rows("life_expectancy", dataset, year=year).set_index("sex").e0
    assert [e0["female"], e0["male"]] == pytest.approx([women, men], abs=within)
