"""`mortalis.build` and `mortalis.connect`, for notebooks and schedulers."""

import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mortalis.common import paths
from mortalis.common.errors import InputError, MortalisError
from mortalis.common.processes import python_module

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection
    from pandas import DataFrame

PathLike = str | os.PathLike[str]


def build(
    data: "PathLike | DataFrame",
    output: PathLike | None = None,
    *,
    dataset: str = "data",
    settings: Mapping[str, Any] | None = None,
    strict: bool = False,
    force: bool = False,
    data_docs: PathLike | None = None,
    memory_limit: str | None = None,
    quiet: bool = False,
) -> Path:
    """Builds the warehouse as `mortalis build` does, prints its summary, and returns its path.

    `data` is a folder, a file, or a DataFrame laid out like a file. A DataFrame is named `dataset`,
    and takes as `settings` what mortalis.yml would hold. Raises InputError if the input is wrong,
    and MortalisError for any other failure; the last good warehouse then stays.
    """
    file = Path(output or paths.warehouse_file()).expanduser()
    flags = ["--quiet", f"--output={file}", *["--strict"] * strict, *["--force"] * force]
    flags += [f"--data-docs={Path(data_docs).expanduser()}"] if data_docs else []
    flags += [f"--memory-limit={memory_limit}"] if memory_limit else []
    if isinstance(data, str | os.PathLike):
        if settings is not None:
            raise InputError(f"The settings of files are in mortalis.yml, beside them in {data}.")
        summary = _run(["build", *flags, "--", str(Path(data).expanduser())])
    else:
        from mortalis.api.frames import write_frame

        with tempfile.TemporaryDirectory(prefix="mortalis-") as scratch:
            folder = write_frame(data, Path(scratch), dataset, settings)
            summary = _run(["build", *flags, "--", str(folder)], hidden=scratch + os.sep)
    if not quiet:
        print(summary, end="")
    return file


def connect(path: PathLike | None = None) -> "DuckDBPyConnection":
    """Opens the warehouse read-only, as it is now, even if an earlier connection is still open."""
    from mortalis.warehouse.opening import connect_anew

    return connect_anew(Path(path or paths.warehouse_file()).expanduser())


def _run(arguments: list[str], hidden: str = "\0") -> str:
    """In another process, so that the caller's keeps its state, its memory and its file locks."""
    command, environment = python_module("mortalis")
    done = subprocess.run(
        command + arguments,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        kind = InputError if done.returncode == InputError.exit_status else MortalisError
        raise kind(done.stderr.replace(hidden, "").strip() or "The build was stopped.")
    return done.stdout.replace(hidden, "")
