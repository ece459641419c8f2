"""Opening a published warehouse."""

import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import duckdb

from mortalis.common.errors import InputError, MortalisError
from mortalis.common.sql_text import literal
from mortalis.warehouse.logs import copy_database, link_with_commits, logged_links

FORMAT_VERSION = 1
PATIENCE = 5.0  # seconds to wait for another program to close the file

_Result = TypeVar("_Result")


class FileInUse(MortalisError):
    """Another program has the file open, in a way that shuts us out."""


@contextmanager
def open_warehouse(file: Path, write: bool = False) -> Iterator[duckdb.DuckDBPyConnection]:
    """Reading works even while another program holds the file for writing, through a copy."""
    _check_exists(file)
    with ExitStack() as stack:
        try:
            _check_signature(file)
            connection = _for_writing(file) if write else _for_reading(file, stack)
        except duckdb.Error as error:
            raise InputError(f"{file} cannot be opened as a DuckDB file: {error}") from None
        except OSError as error:  # as on Windows, while another program writes to it
            raise FileInUse(f"{file} cannot be read: {error.strerror}.") from None
        yield stack.enter_context(connection)


def _for_reading(file: Path, stack: ExitStack) -> duckdb.DuckDBPyConnection:
    if not link_with_commits(file):
        with suppress(FileInUse):
            return connect(file)
    return duckdb.connect(_copied(file, stack), read_only=True)


def _for_writing(file: Path) -> duckdb.DuckDBPyConnection:
    try:
        connection = patiently(lambda: connect(file, write=True))
    except FileInUse as error:
        raise MortalisError(
            f"{error} Nothing was written. Try again once that program has closed it,"
            " or, if it is a build, has published."
        ) from None
    if links := logged_links(file):  # after a write of ours, that log would no longer fit
        connection.close()
        raise MortalisError(
            f"A program that wrote through the link {links[0]} was stopped, and left its last"
            " commits in a log beside it. Nothing was written. Run `mortalis build`, which keeps"
            " them, and try again."
        )
    return connection


def _copied(file: Path, stack: ExitStack) -> Path:
    folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
    copy_database(file, copy := Path(folder) / file.name)
    return copy


def connect(file: Path, write: bool = False) -> duckdb.DuckDBPyConnection:
    with _explaining_locks(file):
        return duckdb.connect(file, read_only=not write)


def connect_anew(file: Path) -> duckdb.DuckDBPyConnection:
    """Read-only. Asked for a path that it has open, DuckDB would give the file since replaced."""
    _check_exists(file)
    connection = duckdb.connect()
    try:
        with _explaining_locks(file), ExitStack() as stack:
            source = _copied(file, stack) if link_with_commits(file) else file
            connection.execute(f"attach {literal(source)} as warehouse (type duckdb, read_only)")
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
