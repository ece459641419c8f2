"""What screening found, in words."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from mortalis.common.errors import InputError

_SHOWN = 12


@dataclass(frozen=True)
class Findings:
    tally: str  # such as "2 unusable and 1 doubtful"; empty if there are none
    lines: list[str]

    def refuse(self, outcome: str) -> None:
        """For a strict build."""
        if self.tally:
            advice = "Mend the data, or vouch for a case under screening.accept in mortalis.yml."
            raise InputError("\n".join([*self.lines, f"{outcome} {advice}"]))


def read_findings(connection: DuckDBPyConnection, screening: str = "screening") -> Findings:
    """A line for each dataset and test, the unusable first, with the detail of its latest case."""
    groups = connection.sql(f"""
        select
            verdict, dataset, test, count(*),
            first(concat_ws(' ', geo, sex, year) || ': ' || detail order by year desc, geo, sex)
        from {screening} group by all
        order by verdict desc, count(*) desc, dataset, test
    """).fetchall()
    counts: dict[str, int] = {}
    lines = []
    for verdict, dataset, test, count, case in groups:
        counts[verdict] = counts.get(verdict, 0) + count
        cases = f"{count:,} cases, such as " if count > 1 else ""
        lines.append(f"  {verdict.capitalize()} in {dataset} ({test}), {cases}{case}")
    if lines[_SHOWN:]:
        lines[_SHOWN:] = [f"  ... and {sum(group[3] for group in groups[_SHOWN:]):,} more cases"]
    tally = " and ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
    return Findings(tally, [f"Screening found {tally}", *lines] if tally else [])
