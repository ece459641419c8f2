"""Whole builds, from files to the published warehouse, with the default settings."""

import re
import statistics
import time
from pathlib import Path

import duckdb

from benchmarks import inputs
from benchmarks.measure import Run, against, require, run_module
from mortalis.common.sql_text import literal


def example(folder: Path) -> None:
    run = _build(folder)
    print(f"  {against(run.seconds, 25, ' s')}")


def hmd(folder: Path) -> None:
    run = _hmd(folder, 50)
    print(f"  {against(run.seconds, 60, ' s')}; {against(run.gigabytes, 4, ' GB')}")
    _compare_with_peer(folder, "hmd", run, "standard", 15_000)
    again = run_module("mortalis", "build", folder / "data", "-o", _warehouse(folder))
    require("up to date" in again.output, "a second build did not find itself up to date")
    print(f"  with nothing changed: {again.seconds:.1f} s; {against(again.seconds, 2, ' s')}")
    for table in ("life_tables", "life_tables_by_method"):
        _time_query(folder, table)


def hmd_tenfold(folder: Path) -> None:
    once, tenfold = _hmd(folder / "once", 50), _hmd(folder / "tenfold", 500)
    ratio = tenfold.seconds / once.seconds
    print(
        f"  {ratio:.1f} times as long, {against(ratio, 12, ' times')};"
        f" {against(tenfold.gigabytes, 8, ' GB')}"
    )


def small_areas(folder: Path) -> None:
    inputs.write_small_areas(_data(folder))
    _build(folder, folder / "data")
    [(built, skipped, failed)] = _ask(
        folder,
        """select (select count(*) from life_expectancy),
            (select count(*) from build_notes where kind = 'skipped' and topic = 'life_tables'),
            (select count(*) from quality_checks where not success)""",
    )
    require(built + skipped == 8000 * 10 * 3 and not failed, "some tables are missing or invalid")
    print(
        f"  {built:,} valid tables; {skipped:,} skipped with a note, for want of deaths or people"
    )


def death_records(folder: Path) -> None:
    inputs.write_death_records(_data(folder), 20_000_000)
    run = _build(folder, folder / "data")
    print(f"  {against(run.seconds, 60, ' s')}; {against(run.gigabytes, 4, ' GB')}")
    [(deaths,)] = _ask(folder, "select sum(deaths) from death_rates where sex = 'total'")
    require(round(deaths) == 20_000_000, f"the warehouse has {deaths} deaths")
    # INE closes Spain's tables at 90 until 1990, which the peer does not.
    _compare_with_peer(folder, "records", run, "ine", 60, "year > 1990")


def _hmd(folder: Path, countries: int) -> Run:
    inputs.write_hmd(_data(folder), countries)
    return _build(folder, folder / "data")


def _data(folder: Path) -> Path:
    (folder / "data").mkdir(parents=True)
    return folder / "data"


def _warehouse(folder: Path) -> Path:
    return folder / "mortality.duckdb"


def _build(folder: Path, *data: Path) -> Run:
    run = run_module("mortalis", "build", *data, "-o", _warehouse(folder))
    print(f"  mortalis: {run}; the file has {_warehouse(folder).stat().st_size / 1e6:,.0f} MB")
    print("  stages:", *re.findall(r"^Took .*?: (.*)", run.output, re.MULTILINE))
    return run


def _ask(folder: Path, query: str) -> list[tuple[float, ...]]:
    with duckdb.connect(_warehouse(folder), read_only=True) as warehouse:
        return warehouse.sql(query).fetchall()


def _compare_with_peer(
    folder: Path, kind: str, run: Run, method: str, tables: int, where: str = "true"
) -> None:
    result = folder / "peer.parquet"
    peer = run_module("benchmarks.peers", kind, folder / "data", result)
    [(compared, gap)] = _ask(
        folder,
        f"""select count(*), max(abs(ex - e0))
        from life_tables_by_method join read_parquet({literal(result)}) using (geo, sex, year)
        where age = 0 and method = '{method}' and grid = 'complete' and {where}""",
    )
    require(
        compared == tables and gap < 0.1,
        f"e0 differs from the peer's by {gap} in {compared} tables",
    )
    print(
        f"  a script with `lifetables`, for e0 alone: {peer}; mortalis takes"
        f" {run.seconds / peer.seconds:.1f} times as long; e0 agrees within {gap:.3f}"
    )


def _time_query(folder: Path, table: str) -> None:
    query = f"select * from {table} where geo = 'Country 31' and sex = 'female' and year = 1987"

    times = []
    for _ in range(5):  # a new connection each time, so that DuckDB has nothing cached
        with duckdb.connect(_warehouse(folder), read_only=True) as warehouse:
            started = time.perf_counter()
            rows = warehouse.execute(query).fetchall()
            times.append(1000 * (time.perf_counter() - started))
        require(len(rows) >= 111, f"{table} lacks a population")
    milliseconds = statistics.median(times)
    print(f"  one population of {table}: {milliseconds:.0f} ms; {against(milliseconds, 50, ' ms')}")
