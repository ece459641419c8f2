"""Opening a published warehouse."""

import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import duckdb

from mortalis.common.errors import InputError, MortalisError
from mortalis.common.sql_text import literal

FORMAT_VERSION = 1
PATIENCE = 5.0  # seconds to wait for another program to close the file

_Result = TypeVar("_Result")


class FileInUse(MortalisError):
    """Another program has the file open, in a way that shuts us out."""


def logs_of(file: Path) -> list[Path]:
    """DuckDB logs a writer's last commits here, and replays them on any file of that name."""
    return [file.with_name(f"{file.name}.wal{end}") for end in ("", ".checkpoint", ".recovery")]


def copy_database(file: Path, to: Path) -> None:
    shutil.copyfile(file, to)
    for log, copy in zip(logs_of(file), logs_of(to), strict=True):
        with suppress(FileNotFoundError):
            shutil.copyfile(log, copy)


@contextmanager
def open_warehouse(file: Path, write: bool = False) -> Iterator[duckdb.DuckDBPyConnection]:
    """Reading works even while another program holds the file for writing, through a copy."""
    _check_exists(file)
    with ExitStack() as stack:
        try:
            _check_signature(file)
            try:
                connection = patiently(lambda: connect(file, write)) if write else connect(file)
            except FileInUse as error:
                if write:
                    raise MortalisError(
                        f"{error} Nothing was written. Try again once that program has closed it,"
                        " or, if it is a build, has published."
                    ) from None
                copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / file.name
                copy_database(file.resolve(), copy)
                connection = duckdb.connect(copy, read_only=True)
        except duckdb.Error as error:
            raise InputError(f"{file} cannot be opened as a DuckDB file: {error}") from None
        except OSError as error:  # as on Windows, while another program writes to it
            raise FileInUse(f"{file} cannot be read: {error.strerror}.") from None
        yield stack.enter_context(connection)


def connect(file: Path, write: bool = False) -> duckdb.DuckDBPyConnection:
    with _explaining_locks(file):
        return duckdb.connect(file, read_only=not write)


def connect_anew(file: Path) -> duckdb.DuckDBPyConnection:
    """Read-only. Asked for a path that it has open, DuckDB would give the file since replaced."""
    _check_exists(file)
    connection = duckdb.connect()
    try:
        with _explaining_locks(file):
            connection.execute(f"attach {literal(file)} as warehouse (type duckdb, read_only)")
        connection.execute("use warehouse; detach memory; from build_info limit 0")
    except duckdb.Error as error:
        connection.close()
        raise InputError(f"{file} cannot be opened as a Mortalis warehouse: {error}") from None
    return connection


def _check_exists(file: Path) -> None:
    if not file.is_file():
        raise InputError(f"{file}: no such warehouse. Run `mortalis build`, or name one with --db.")


@contextmanager
def _explaining_locks(file: Path) -> Iterator[None]:
    try:
        yield
    except duckdb.ConnectionException:
        raise FileInUse(f"{file} is open in another connection of this program.") from None
    except duckdb.IOException as error:
        if not re.search("Could not set lock|already open|another process", str(error)):
            raise
        holder = re.search(r"(?:held|already open) in\s+(.*?PID \d+\)?)", str(error))
        raise FileInUse(
            f"{file} is open in {holder[1] if holder else 'another program'}."
        ) from None


def patiently(attempt: Callable[[], _Result]) -> _Result:
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with suppress(FileInUse):
            return attempt()
        time.sleep(0.1)
    return attempt()


def _check_signature(file: Path) -> None:
    # Given a CSV or SQLite file, DuckDB would open a view of it rather than refuse.
    with file.open("rb") as stream:
        if stream.read(12)[8:] != b"DUCK":
            raise InputError(f"{file} is not a Mortalis warehouse, nor any DuckDB file.")
