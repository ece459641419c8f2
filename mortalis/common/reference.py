"""The reference seeds, which the readers share with the dbt project."""

import csv

from mortalis.common import paths


def reference_rows(seed: str) -> list[dict[str, str]]:
    with (paths.REFERENCE / f"{seed}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
