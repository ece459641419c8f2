"""Trials of accuracy: each hides part of the truth, builds a warehouse and scores its tables.

A trial is a module here with a function `run(reference: Path, scratch: Path) -> list[Score]`.
"""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import duckdb


class Score(NamedTuple):
    """A figure and its target. One with neither limit is only shown."""

    trial: str
    measure: str
    value: float
    lowest: float | None = None
    highest: float | None = None

    @property
    def is_missed(self) -> bool:
        # Written so that a value of NaN misses any target.
        return (self.lowest is not None and not self.value >= self.lowest) or (
            self.highest is not None and not self.value <= self.highest
        )


def build(data: Path, output: Path) -> duckdb.DuckDBPyConnection:
    """Builds a warehouse as a user would, and opens it read-only."""
    command = [sys.executable, "-m", "mortalis", "build", str(data), "-o", str(output)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise SystemExit(f"The build of {data} failed:\n{done.stderr}{done.stdout}")
    return duckdb.connect(output, read_only=True)
