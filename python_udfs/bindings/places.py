"""For kernels that take the sexes of a place together, and lean on the pool of its country."""

import math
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
    places = session.sql(f"""
        select kind, len(any_value(deaths)) as cells, list(series order by sex) as sexes
        from ({series.sql_query()}) as series
        group by kind, geo
        order by kind, min(pool), geo
    """)

    def results(batch: pa.Table) -> Iterator[pa.Table]:
        for alike in alike_in(batch, "kind"):
            cells = len(alike) * len(SEXES) * alike["cells"][0].as_py()
            size = math.ceil(len(alike) / max(round(cells / CELLS_AT_ONCE), 1))
            for start in range(0, len(alike), size):
                rows = pa.Table.from_struct_array(pc.list_flatten(alike["sexes"][start:][:size]))
                yield from (part.select(schema.names).cast(schema) for part in compute(rows))

    return in_batches(
        session,
        places,
        lambda b: pa.concat_tables([schema.empty_table(), *results(b)]),
        schema,
        200,
    )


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
