"""For kernels that take the sexes of a place together, and lean on the pool of its country."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from python_udfs.arrays import Integers
from python_udfs.bindings.batches import alike_in, in_batches

CELLS_AT_ONCE = 100_000  # the arrays of so many stay in the processor's cache
SEXES = pa.array(["female", "male", "total"])


def by_whole_places(
    session: DuckDBPyConnection,
    series: DuckDBPyRelation,
    compute: Callable[[pa.Table], Iterator[pa.Table]],
    schema: pa.Schema,
) -> pa.RecordBatchReader:
    """As `in_batches`. `compute` gets series of one `kind`, which differ only in their counts."""
    pieces = session.sql(f"""
        with series as not materialized ({series.sql_query()}),
        places as (
            select kind, geo,
                (row_number() over (partition by kind order by min(pool), geo) - 1)
                * {len(SEXES)} * any_value(len(ages) * len(years)) // {CELLS_AT_ONCE} as piece
            from series group by kind, geo
        )
        select * replace (geo::varchar as geo) from series
        join (select kind, geo, dense_rank() over (order by kind, piece) as piece from places)
            using (kind, geo)
    """)

    def results(batch: pa.Table) -> pa.Table:
        parts = (part for rows in alike_in(batch, "piece") for part in compute(rows))
        return pa.concat_tables(
            [schema.empty_table(), *(part.select(schema.names).cast(schema) for part in parts)]
        )

    return in_batches(session, pieces, results, schema, size=50, whole="piece", then="geo, sex")


def sexes_in(rows: pa.Table, place: str) -> Integers:
    """Each value of the column `place` × (women, men, both): the row of each, or -1."""
    _, places = np.unique(rows[place].to_numpy(), return_inverse=True)
    sexes = np.full((places.max() + 1, len(SEXES)), -1)
    sexes[places, _sex_numbers(rows)] = np.arange(len(rows))
    return sexes


def pools_in(rows: pa.Table) -> tuple[pa.Table, Integers]:
    """One row for each pool and sex, and which of those each row belongs to."""
    pool_and_sex = rows["pool"].to_numpy() * len(SEXES) + _sex_numbers(rows)
    _, firsts, group = np.unique(pool_and_sex, return_index=True, return_inverse=True)
    return rows.take(firsts), group


def _sex_numbers(rows: pa.Table) -> Integers:
    numbers: Integers = pc.index_in(rows["sex"].cast(pa.string()), SEXES).to_numpy()
    return numbers
