"""What a build read, made and skipped, taken from the warehouse itself."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from mortalis.common.sql_text import identifier
from mortalis.warehouse.findings import read_findings
from mortalis.warehouse.inventory import read_inventory, use_declared_names
from mortalis.warehouse.opening import open_warehouse

_SHOWN = 12
_FATES = {
    "used": "used",
    "by_cause": "used only by cause",
    "total": "in totals",
    "repeated": "repeated",
    "superseded": "superseded",
    "left_out": "left out",
    "unused": "UNUSED",
}
_WHERE = "see above, and the table screening."


def print_summary(file: Path, seconds: dict[str, float]) -> None:
    with open_warehouse(file) as warehouse:
        use_declared_names(warehouse)
        findings = read_findings(warehouse)
        for line in findings.lines:
            print(line)
        _section("Read", _files(warehouse), "source_files")
        print(*_deaths(warehouse), end="")
        print("Made", *(f"  {line}" for line in _tables(warehouse)), sep="\n")
        for declared, name in read_inventory(warehouse).renamed.items():
            print(f"The name {declared} was yours first, so Mortalis publishes its own as {name}.")
        _section("Skipped", _notes(warehouse, "skipped"), "build_notes")
        _section("Warnings", _notes(warehouse, "warning"), "build_notes")
        [(checks, others)] = warehouse.sql(
            "select (select count(*) from quality_checks where success), count(*)"
            " from build_notes where kind not in ('skipped', 'warning')"
        ).fetchall()
        [(lacking,)] = warehouse.sql(
            "select count(distinct (dataset, geo, sex, year)) from build_notes"
            " where kind = 'skipped' and topic = 'life_tables'"
        ).fetchall()
        [(changes,)] = warehouse.sql("select changes from build_info").fetchall()
    if others:
        print(f"Other notes, on what was adjusted or left unused: {others:,}, in build_notes.")
    longest = sorted(seconds, key=lambda stage: -seconds[stage])
    stages = ", ".join(
        f"{stage} {seconds[stage]:.1f}" for stage in longest if seconds[stage] >= 0.5
    )
    print(f"Took {sum(seconds.values()):.1f} s: {stages}.")
    print("Since the last build", *(f"  {line}" for line in changes.splitlines()), sep="\n")
    if lacking:
        print(f"Life tables that could not be made: {lacking:,}. See Skipped, above.")
    if findings.tally:
        print(f"Published {file}, but screening found {findings.tally}; {_WHERE}")
    else:
        print(f"Published {file}; {checks} quality checks passed.")


def print_up_to_date(file: Path, strict: bool) -> None:
    with open_warehouse(file) as warehouse:
        use_declared_names(warehouse)
        findings = read_findings(warehouse)
    if strict:
        findings.refuse(f"{file} is up to date, but a strict build allows no finding.")
    print(
        *findings.lines,
        f"{file} is up to date: nothing changed in the input, the settings or Mortalis."
        " --force builds it again.",
        sep="\n",
    )
    if findings.tally:
        print(f"Screening found {findings.tally} in it; {_WHERE}")


def _section(title: str, lines: list[str], table: str) -> None:
    if lines:
        print(title, *(f"  {line}" for line in lines[:_SHOWN]), sep="\n")
    if len(lines) > _SHOWN:
        print(f"  ... and {len(lines) - _SHOWN:,} more, in {table}")


def _files(warehouse: DuckDBPyConnection) -> list[str]:
    query = (
        "select file || ': ' || concat_ws('; ', layout, nullif(measures, ''), nullif(years, ''))"
        " from source_files order by file"
    )
    return [line for (line,) in warehouse.sql(query).fetchall()]


def _deaths(warehouse: DuckDBPyConnection) -> list[str]:
    """A line, unless no deaths were read."""
    amounts = dict(
        warehouse.sql(
            "select if(measure = 'cause_deaths' and fate = 'used', 'by_cause', fate), sum(amount)"
            " from reconciliation where measure in ('deaths', 'cause_deaths') group by all"
        ).fetchall()
    )
    fates = [f"{amounts[fate]:,.0f} {words}" for fate, words in _FATES.items() if amounts.get(fate)]
    line = f"Deaths read: {sum(amounts.values()):,.0f}; {', '.join(fates)}. See reconciliation.\n"
    return [line] if fates else []


def _tables(warehouse: DuckDBPyConnection) -> list[str]:
    [(names,)] = warehouse.sql("select published_tables from build_info").fetchall()
    lines = []
    for name in names.split(","):
        [(rows,)] = warehouse.sql(f"select count(*) from {identifier(name)}").fetchall()
        lines.append(f"{name:<32}{rows:>12,} {'row' if rows == 1 else 'rows'}")
    return lines


def _notes(warehouse: DuckDBPyConnection, kind: str) -> list[str]:
    query = """
        select concat_ws(' ',
            dataset,
            if(count(distinct geo) > 1, count(distinct geo) || ' places', min(geo)),
            if(count(distinct sex) = 1, min(sex), null),
            if(min(year) = max(year), min(year)::varchar,
               count(distinct year) || ' years in ' || min(year) || '-' || max(year))
        ) || ', ' || topic || ': ' || reason
        from build_notes where kind = ? and topic <> 'screening'
        group by dataset, topic, reason
        order by topic <> 'life_tables', count(*) desc, 1
    """
    return [line for (line,) in warehouse.execute(query, [kind]).fetchall()]
