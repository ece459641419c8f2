"""The quality gate: one Great Expectations suite for each published table.

DuckDB counts the rows that break each invariant, so no table has to fit in memory; the suite
judges those counts.
"""

import pandas as pd
from duckdb import DuckDBPyConnection

from mortalis.common.errors import MortalisError
from mortalis.common.sql_text import identifier
from mortalis.quality.checks import Check, Screen, screens_for
from mortalis.quality.judge import verdicts
from mortalis.warehouse.published import Published

_EXAMPLES = 3


def run_gate(build: DuckDBPyConnection, tables: list[Published]) -> pd.DataFrame:
    """One row for each check of each table. Raises if any fails."""
    results, failures = [], []
    for table in tables:
        screens = [screen for screen in screens_for(table) if screen.checks]
        counts = {k: v for screen in screens for k, v in _count_broken(build, screen).items()}
        passed = verdicts(table.name, counts) if counts else {}
        [(rows,)] = build.sql(f"select count(*) from {table.relation}").fetchall()
        for screen in screens:
            for check in screen.checks:
                success = passed[check.name]
                results.append(
                    (table.name, check.name, check.rule, rows, counts[check.name], success)
                )
                if not success:
                    failures.append(
                        f"{table.name} breaks {check.name} ({check.rule}) in"
                        f" {counts[check.name]:,} places: {_examples(build, screen, check)}"
                    )
    if failures:
        raise MortalisError(
            "\n".join(["The quality gate failed; nothing was published.", *failures])
        )
    columns = ["table_name", "check_name", "rule", "rows_checked", "failures", "success"]
    return pd.DataFrame(results, columns=columns)


def _count_broken(build: DuckDBPyConnection, screen: Screen) -> dict[str, int]:
    counts = ", ".join(f"count(*) filter ({check.broken})" for check in screen.checks)
    [row] = build.sql(f"select {counts} from {screen.rows}").fetchall()
    return {check.name: count for check, count in zip(screen.checks, row, strict=True)}


def _examples(build: DuckDBPyConnection, screen: Screen, check: Check) -> str:
    place = ", ".join(map(identifier, screen.place)) or "*"
    found = build.sql(
        f"select {place} from {screen.rows} where {check.broken} order by all limit {_EXAMPLES}"
    )
    return "; ".join(
        ", ".join(f"{name} {value}" for name, value in zip(found.columns, row, strict=True))
        for row in found.fetchall()
    )
