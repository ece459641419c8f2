"""Run a query on the warehouse."""

import argparse
import csv
import sys
from typing import TYPE_CHECKING

from mortalis.commands.options import add_warehouse_option
from mortalis.common.errors import InputError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_SHOWN_ROWS = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="SQL, in DuckDB's dialect")
    add_warehouse_option(parser)
    parser.add_argument("--csv", action="store_true", help="print every row and digit, as CSV")


def run(arguments: argparse.Namespace) -> None:
    import duckdb

    from mortalis.warehouse.opening import open_warehouse

    try:
        statements = duckdb.extract_statements(arguments.query)
        if not statements:
            raise InputError("The query is empty.")
        reads = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN)
        writes = any(statement.type not in reads for statement in statements)
        with open_warehouse(arguments.db, write=writes) as connection:
            result = connection.execute(arguments.query)
            if result.description and not (writes and _columns(result) in (["Success"], ["Count"])):
                (_print_csv if arguments.csv else _print_table)(result)
    except duckdb.Error as error:
        raise InputError(str(error)) from None


def _columns(result: "DuckDBPyConnection") -> list[str]:
    return [column[0] for column in result.description]


def _print_csv(result: "DuckDBPyConnection") -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(_columns(result))
    while rows := result.fetchmany(10_000):
        writer.writerows(rows)


def _print_table(result: "DuckDBPyConnection") -> None:
    rows = result.fetchmany(_SHOWN_ROWS + 1)
    cells = [_columns(result), *([_shown(value) for value in row] for row in rows[:_SHOWN_ROWS])]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    aligns = [str.ljust if str(c[1]) == "VARCHAR" else str.rjust for c in result.description]
    for row in cells:
        columns = zip(aligns, row, widths, strict=True)
        print("  ".join(align(cell, width) for align, cell, width in columns).rstrip())
    if len(rows) > _SHOWN_ROWS:
        print(f"Only the first {_SHOWN_ROWS:,} rows are shown; --csv prints them all.")


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}" if abs(value) >= 10_000 else f"{value:.6g}"
    return "" if value is None else str(value)
