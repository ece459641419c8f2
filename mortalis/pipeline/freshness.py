"""Whether a warehouse already is what a build would make."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

import duckdb

from mortalis.common import paths
from mortalis.common.errors import MortalisError
from mortalis.readers.datasets import Dataset
from mortalis.warehouse.inventory import hand_changes
from mortalis.warehouse.opening import open_warehouse

_PROJECT_FOLDERS = ("models", "macros", "seeds/reference", "python_udfs")


def is_up_to_date(file: Path, datasets: list[Dataset]) -> bool:
    try:
        with open_warehouse(file) as warehouse:
            [(previous,)] = warehouse.sql("select fingerprint from build_info").fetchall()
            return previous == fingerprint(datasets) and not hand_changes(warehouse, file)
    except (MortalisError, duckdb.Error):
        return False


def fingerprint(datasets: list[Dataset]) -> str:
    """Of contents, since a file's date and size can stay as they were when it changes."""
    parts = [_checksum(file) for file in _code()]
    for dataset in datasets:
        parts += [dataset.name, dataset.settings.model_dump_json()]
        for file in dataset.files:  # a name can say what a file counts
            parts += [file.relative_to(dataset.folder).as_posix(), _checksum(file)]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _code() -> Iterator[Path]:
    yield paths.PROJECT / "dbt_project.yml"
    for folder in (paths.PACKAGE, *(paths.PROJECT / name for name in _PROJECT_FOLDERS)):
        files = sorted(folder.rglob("*"))
        yield from (f for f in files if f.suffix in (".py", ".sql", ".yml", ".csv", ".md"))


def _checksum(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return "unreadable"  # its reader will say why
