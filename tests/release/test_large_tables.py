"""A large life table is published without the columns that follow from the others."""

import pandas as pd
import pytest
from release.publishing import ask, release, write

from mortalis.publish import write as writing
from mortalis.warehouse.published import LIFE_TABLE_COLUMNS

COLUMNS = ", ".join(sorted(LIFE_TABLE_COLUMNS))
# Half die in each of two years, and the rest live two more.
BY_HAND = """
    select columns(*)::double from (values
        (0, 1, 2 / 3, 0.5, 0.5, 0.5, 100000, 50000, 75000, 162500, 1.625),
        (1, 1, 2 / 3, 0.5, 0.5, 0.5, 50000, 25000, 37500, 87500, 1.75),
        (2, null, 0.5, 2, 1, 0, 25000, 25000, 50000, 50000, 2)
    ) t(age, age_width, mx, ax, qx, px, lx, dx, person_years, person_years_above, ex)
"""
GENERATED = (
    "select sql like '%dx DOUBLE GENERATED%' from duckdb_tables() where table_name = 'lives'"
)


def test_it_reads_the_same_and_keeps_the_users_index(tmp_path, monkeypatch):
    file = tmp_path / "w.duckdb"
    release(file, 80, {"lives": BY_HAND})
    stored = ask(file, "from lives")
    monkeypatch.setattr(writing, "MANY_ROWS", 3)
    assert "by hand" not in " ".join(release(file, 80, {"lives": BY_HAND}))
    assert ask(file, GENERATED) == [(True,)] and ask(file, "from lives") == stored

    monkeypatch.undo()
    release(file, 80, {"lives": BY_HAND})
    write(file, "create index mine on lives (dx)")
    monkeypatch.setattr(writing, "MANY_ROWS", 3)
    release(file, 80, {"lives": BY_HAND})
    assert ask(file, "select index_name from duckdb_indexes()") == [("mine",)]


def test_a_large_table_of_annuities_reads_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "MANY_ROWS", 1)
    file = tmp_path / "w.duckdb"
    release(file, 80, {"lives": "select 1.25e0 as annuity_due, 0.25e0 as annuity_immediate"})
    assert ask(file, GENERATED.replace("dx", "annuity_immediate")) == [(True,)]
    assert ask(file, "from lives") == [(1.25, 0.25)]


@pytest.mark.parametrize("table", ["life_tables_by_method", "cohort_life_tables", "graduated_life_tables", "forecasts", "model_life_tables"])  # fmt: skip
def test_every_kind_of_table_has_those_identities(example, table):
    formulas = ", ".join(f"{formula} as {name}" for name, formula in writing.IDENTITIES.items())
    computed = example.frame(f"select * replace ({formulas}) from (select {COLUMNS} from {table})")
    stored = example.frame(f"select {COLUMNS} from {table}")
    assert len(stored)
    pd.testing.assert_frame_equal(computed, stored, rtol=1e-9, atol=1e-9)
