"""A model made in slices has the rows of the whole, each once."""

from types import SimpleNamespace

import duckdb
import jinja2
import pytest
from support import ROOT


def made(rows, query, **meta):
    """The table, and how many statements made it, from a source with so many rows."""
    with duckdb.connect() as database:
        database.execute(f"create table source as select range as n from range({rows})")
        macros = jinja2.Template((ROOT / "macros/slices.sql").read_text("utf-8")).make_module(
            {"run_query": lambda sql: SimpleNamespace(rows=database.sql(sql).fetchall())}
        )
        script = macros.create_in_slices("made", query(macros), {"sliced_by": "source", **meta})
        database.execute(script)
        found = [n for (n,) in database.sql("from made order by n").fetchall()]
    return found, 1 + script.count("insert into")


@pytest.mark.parametrize(("rows", "slices"), [(0, 1), (1024, 1), (1025, 2), (3000, 3)])
def test_each_row_of_the_source_and_of_the_others_comes_once(rows, slices):
    def query(macros):
        return f"{macros.slice_of('source')} union all select -1 where {macros.is_in_slice(0)}"

    assert made(rows, query) == (list(range(-1, rows)), slices)


@pytest.mark.parametrize(("rows", "slices"), [(10, 1), (3_000_001, 3)])
def test_a_union_is_made_part_by_part_only_when_it_is_large(rows, slices):
    def query(macros):
        return " union all ".join(
            f"select {n} as n where {macros.is_in_slice(n)}" for n in (0, 1, 2)
        )

    assert made(rows, query, parts=3) == ([0, 1, 2], slices)
