"""Feeds a Python model its rows in batches, so that its memory does not grow with the data.

An SQL model gives one row for each population, with its ages in list columns; any run of such rows
is then a set of whole populations.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from python_udfs.arrays import Floats

_THREADS = 2  # NumPy lets go of Python's lock for most of its work


def in_batches(
    session: DuckDBPyConnection,
    rows: DuckDBPyRelation,
    compute: Callable[[pa.Table], pa.Table],
    schema: pa.Schema,
    size: int = 2000,
    whole: str | None = None,
    then: str | None = None,
) -> pa.RecordBatchReader:
    """What a model returns: `compute` of each batch, with the columns and types of `schema`.

    Rows with one number in the column `whole` come in one batch, in order of the columns `then`.
    """
    order = ", ".join(filter(None, [whole, then]))
    query = (rows.order(order) if order else rows).sql_query()

    def computed(batch: pa.Table) -> list[pa.RecordBatch]:
        return list(compute(batch).select(schema.names).cast(schema).to_batches())

    def results() -> Iterator[pa.RecordBatch]:
        pending: deque[Future[list[pa.RecordBatch]]] = deque()
        with session.cursor() as cursor, ThreadPoolExecutor(_THREADS) as threads:
            batches = map(pa.table, cursor.sql(query).to_arrow_reader(size))
            for batch in _cut_between(batches, whole) if whole else batches:
                pending.append(threads.submit(computed, batch))
                if len(pending) > _THREADS:
                    yield from pending.popleft().result()
            while pending:
                yield from pending.popleft().result()

    return pa.RecordBatchReader.from_batches(schema, results())


def _cut_between(batches: Iterator[pa.Table], column: str) -> Iterator[pa.Table]:
    held: list[pa.Table] = []
    for batch in batches:
        rows = pa.concat_tables([*held, batch])
        numbers = rows[column].to_numpy()
        if last := int(np.searchsorted(numbers, numbers[-1])):
            yield rows[:last]
        held = [rows[last:]]
    yield from held


def as_matrix(lists: pa.ChunkedArray) -> Floats:
    """A column of lists as one row for each; nulls, and the ends of shorter lists, are NaN."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    matrix = np.full((len(lengths), lengths.max(initial=0)), np.nan)
    values = pc.list_flatten(lists).cast(pa.float64()).to_numpy()
    matrix[np.arange(matrix.shape[1]) < lengths[:, None]] = values
    return matrix


def as_lists(matrix: Floats) -> pa.Array:
    """The reverse, for SQL to unnest; NaN is null."""
    values = pa.array(matrix.ravel(), from_pandas=True)
    return pa.ListArray.from_arrays(np.arange(len(matrix) + 1) * matrix.shape[1], values)


def alike_in(batch: pa.Table, column: str) -> Iterator[pa.Table]:
    """The rows of a batch, in groups that have one value of `column`."""
    return (batch.filter(pc.equal(batch[column], value)) for value in pc.unique(batch[column]))
