"""Chooses the rows that Great Expectations judges, and hands them over in batches."""

from collections.abc import Iterator

import pyarrow as pa
from duckdb import DuckDBPyConnection

from mortalis.common.sql_text import identifier
from mortalis.quality.invariants import Check
from mortalis.quality.own_expectations import OwnExpectation
from mortalis.quality.suspects import suspect_populations
from mortalis.warehouse.published import Column, Published

LARGE = 1_000_000  # from this many rows, DuckDB first picks the suspects
_ALWAYS_WHOLE = "life_tables"
_BATCH = 400_000


def batches_of(
    build: DuckDBPyConnection, table: Published, checks: list[Check], rows: int
) -> Iterator[pa.Table]:
    """No population is split between two batches, and none is empty."""
    population = [name for name in table.key if name not in ("age", "cause")]
    used = {*table.key, *(name for check in checks for name in columns_of(check))}
    selected = f"select {_selected([c for c in table.columns if c.name in used])} from "
    source, hashed = table.relation, f"hash({', '.join(map(identifier, population)) or 0})"
    if rows >= LARGE and population and table.name != _ALWAYS_WHOLE:
        suspects = suspect_populations(source, population, checks)
        build.execute(f"create or replace temp table suspects as {suspects}")
        if not build.sql("from suspects limit 1").fetchall():
            return
        source = f"(from {source} where {hashed} in (from suspects))"
        [(rows,)] = build.sql(f"select count(*) from {source}").fetchall()
    count = -(-rows // _BATCH)
    for number in range(count):
        batch = build.sql(
            f"{selected} {source} where {hashed} % {count} = {number}"
        ).to_arrow_table()
        if len(batch):
            yield batch


def rows_for(build: DuckDBPyConnection, table: Published, own: OwnExpectation) -> pa.Table:
    """All at once, since it may be about a mean or a count; but only the columns that it needs."""
    named = columns_of(own.check)
    columns = [c for c in table.columns if not named or c.name in (*table.key, *named)]
    types = {column.name: column.data_type for column in table.columns}
    conditions = [
        f"{identifier(name)}::{types[name]} in (select unnest(?::{types[name]}[]))"
        for name in own.where
    ]
    where = " and ".join(conditions) or "true"
    query = f"select {_selected(columns)} from {table.relation} where {where}"
    return build.sql(query, params=list(own.where.values()) or None).to_arrow_table()


def columns_of(check: Check) -> list[str]:
    kwargs = check.kwargs
    named = [kwargs[name] for name in ("column", "column_A", "column_B") if name in kwargs]
    if kwargs.get("row_condition"):
        named.append(kwargs["row_condition"]["column"]["name"])
    return [*named, *kwargs.get("column_list", [])]


def _selected(columns: list[Column]) -> str:
    def as_published(column: Column) -> str:
        name = identifier(column.name)
        if column.data_type == "double":  # pandas would take a NaN for a null
            return f"if(isnan({name}::double), 'inf'::double, {name}::double) as {name}"
        # Names stay enumerations, which pandas groups far faster than text.
        return name if column.data_type == "varchar" else f"{name}::{column.data_type} as {name}"

    return ", ".join(map(as_published, columns))
