"""A build keeps within its memory, or says that it cannot."""

from types import SimpleNamespace
from unittest.mock import Mock

import duckdb
import pyarrow as pa
import pytest

import mortalis
from mortalis.pipeline.engine import QUIET, run_models
from mortalis.pipeline.run import default_memory_limit
from python_udfs.bindings.batches import in_batches
from python_udfs.bindings.places import by_whole_places


@pytest.mark.parametrize("size", [1, 7, 5000])
def test_a_batch_never_has_part_of_a_pool(size):
    def counted(batch):
        return batch.group_by("pool").aggregate([("pool", "count")])

    schema = pa.schema({"pool": pa.int64(), "pool_count": pa.int64()})
    with duckdb.connect(config={"preserve_insertion_order": False}) as session:
        rows = session.sql("select range % 3 as pool from range(100)")
        found = in_batches(session, rows, counted, schema, size, whole="pool").read_all()
    assert found.sort_by("pool").to_pydict() == {"pool": [0, 1, 2], "pool_count": [34, 33, 33]}


def test_a_kernel_gets_whole_places_of_one_kind_a_few_at_a_time():
    pieces = []

    def kept(rows):
        pieces.append(rows.to_pandas())
        yield rows

    with duckdb.connect(config={"preserve_insertion_order": False}) as session:
        series = session.sql("""
            select n % 2 as kind, 'Place ' || n as geo, sex, null::int as pool,
                range(100) as ages, range(100) as years
            from range(80) as places(n), unnest(['female', 'male', 'total']) as sexes(sex)
        """)
        found = by_whole_places(session, series, kept, pa.schema({"geo": pa.string()})).read_all()
    assert len(found) == 240
    for piece in pieces:
        assert len(piece) <= 12 and piece.kind.nunique() == 1
        assert set(piece.geo.value_counts()) == {3}


def test_the_default_limit_grows_with_very_large_data():
    assert default_memory_limit(20) == default_memory_limit(10**7) == "1500MB"
    assert default_memory_limit(10**8) == "7000MB"


def test_the_limit_reaches_dbt_and_too_low_a_one_is_explained(tmp_path):
    data = tmp_path / "town.csv"
    data.write_text("year,age,deaths,population\n2020,0,2,100\n2020,1+,20,1000\n")
    with pytest.raises(mortalis.MortalisError, match=r"ran out of memory .* Raise --memory-limit"):
        mortalis.build(data, tmp_path / "w.duckdb", memory_limit="1MB")
    assert not (tmp_path / "w.duckdb").exists()


@pytest.mark.parametrize(
    ("message", "again"),
    [("Out of Memory Error", [["--threads=1", "--select", "m.b", "m.c"]]), ("Binder Error", [])],
)
def test_what_lacked_memory_runs_again_alone_with_what_waited_for_it(message, again):
    steps = [("a", "success", "OK"), ("b", "error", message), ("c", "skipped", None)]
    dbt = Mock()
    dbt.invoke.return_value.result = [
        SimpleNamespace(node=SimpleNamespace(fqn=["m", name]), status=status, message=said)
        for name, status, said in steps
    ]
    run_models(dbt)
    calls = [call.args[0] for call in dbt.invoke.call_args_list]
    assert calls == [["build", *QUIET, *flags] for flags in [[], *again]]
