"""The quality gate: a Great Expectations suite for each published table, run on its rows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection

from mortalis.common.errors import MortalisError
from mortalis.quality import judge
from mortalis.quality.batches import batches_of, columns_of, rows_for
from mortalis.quality.invariants import OF_THE_RECONCILIATION, PROOF_COLUMNS, Check, invariants_of
from mortalis.quality.own_expectations import OwnExpectation
from mortalis.warehouse.published import Published

_COLUMNS = ["table_name", "check_name", "rule", "rows_checked", "failures", "success"]


@dataclass
class _Outcome:
    table: str
    check: Check
    rows: int
    verdicts: list[judge.Verdict] = field(default_factory=list)

    @property
    def failures(self) -> int:
        return sum(verdict.failures for verdict in self.verdicts)

    @property
    def success(self) -> bool:
        return all(verdict.success for verdict in self.verdicts)

    def explained(self) -> str:
        example = next(verdict.example for verdict in self.verdicts if not verdict.success)
        count = f" in {self.failures:,} {'row' if self.failures == 1 else 'rows'}"
        return (
            f"{self.table} breaks {self.check.name} ({self.check.rule})"
            f"{count if self.failures else ''}: {example}"
        )


def run_gate(
    build: DuckDBPyConnection,
    tables: list[Published],
    docs: Path,
    wants_docs: bool = False,
    own: Sequence[OwnExpectation] = (),
    proof: str | None = None,
) -> pd.DataFrame:
    """One row for each check of each table. If any fails, writes the Data Docs and raises.

    `proof` is the relation of the model `reconciliation_proof`.
    """
    judge.begin()
    outcomes = [*_of_the_users(build, tables, own)]
    # DuckDB searches one table while the library judges another.
    with ThreadPoolExecutor(2) as threads:
        for found in threads.map(lambda table: _of_invariants(build.cursor(), table), tables):
            outcomes += found
    outcomes += _of_the_proof(build, proof) if proof else []
    if failed := [outcome.explained() for outcome in outcomes if not outcome.success]:
        try:
            where = f"The Data Docs are in {judge.write_data_docs(docs)}."
        except MortalisError as error:
            where = f"The Data Docs could not be written: {error}"
        raise MortalisError(
            "\n".join(["The quality gate failed; nothing was published.", *failed, where])
        )
    if wants_docs:
        judge.write_data_docs(docs)
    rows = [(o.table, o.check.name, o.check.rule, o.rows, o.failures, True) for o in outcomes]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _of_invariants(build: DuckDBPyConnection, table: Published) -> list[_Outcome]:
    return _of_checks(build, table, invariants_of(table), table.name)


def _of_the_proof(build: DuckDBPyConnection, proof: str) -> Iterator[_Outcome]:
    for check in OF_THE_RECONCILIATION:
        rows = f"(from {proof} where check_name = '{check.name}')"
        table = Published("reconciliation", rows, "", ["dataset", "about"], PROOF_COLUMNS, None)
        yield from _of_checks(build, table, [check], f"reconciliation.{check.name}")


def _of_checks(
    build: DuckDBPyConnection, table: Published, checks: list[Check], suite: str
) -> list[_Outcome]:
    [(rows,)] = build.sql(f"select count(*) from {table.relation}").fetchall()
    outcomes = [_Outcome(table.name, check, rows) for check in checks]
    judge.declare(suite, checks)
    for batch in batches_of(build, table, checks, rows) if checks and rows else []:
        verdicts = judge.validate(suite, batch, table.key)
        for outcome, verdict in zip(outcomes, verdicts, strict=True):
            outcome.verdicts.append(verdict)
    return outcomes


def _of_the_users(
    build: DuckDBPyConnection, tables: list[Published], expectations: Sequence[OwnExpectation]
) -> Iterator[_Outcome]:
    by_name = {table.name: table for table in tables}
    taken = Counter((table.name, check.name) for table in tables for check in invariants_of(table))
    for own in expectations:
        if not (table := by_name.get(own.table)):
            raise own.error(
                f'there is no table "{own.table}" to check; found {", ".join(by_name)}.'
            )
        names = [column.name for column in table.columns]
        for name in [*columns_of(own.check), *own.where]:
            if name not in names:
                raise own.error(f'{table.name} has no column "{name}"; found {", ".join(names)}.')
        if own.dataset and "dataset" in names:
            own = replace(own, where={**own.where, "dataset": [own.dataset]})
        taken[table.name, own.check.name] += 1
        if (count := taken[table.name, own.check.name]) > 1:
            own = replace(own, check=replace(own.check, name=f"{own.check.name}_{count}"))
        yield _of_one(build, table, own)


def _of_one(build: DuckDBPyConnection, table: Published, own: OwnExpectation) -> _Outcome:
    suite = f"{table.name}.{own.check.name}"
    try:
        rows = rows_for(build, table, own)
        judge.declare(suite, [own.check], is_own=True)
        [verdict] = judge.validate(suite, rows, table.key)
    except duckdb.ConversionException as error:
        raise own.error(f"`where` cannot be used: {str(error).splitlines()[0]}.") from None
    except judge.CannotJudge as error:
        raise own.error(f"{own.check.type} cannot be used: {error}") from None
    if not len(rows) and own.where:  # a mistyped name would leave a check that cannot fail
        verdict = judge.Verdict(False, 0, "no row is of those that it names")
    return _Outcome(table.name, own.check, len(rows), [verdict])
