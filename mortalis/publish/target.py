"""Decides whether a path may be replaced by a warehouse."""

import os
from pathlib import Path

import duckdb

from mortalis.common.errors import InputError
from mortalis.warehouse.opening import FORMAT_VERSION, FileInUse, open_warehouse


def check_target(output: Path, has_data: bool = True) -> None:
    """`has_data` is false if no DATA was named, so that the example is being built."""
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{output.parent} cannot be created: {error.strerror}.") from None
    if not os.access(output.parent, os.W_OK):
        raise InputError(f"{output.parent} is not writable. Choose another place with -o.")
    if not output.exists():
        return
    try:
        with open_warehouse(output) as previous:
            [(version, is_example)] = previous.sql(
                "select format_version, is_example from main.build_info where product = 'mortalis'"
            ).fetchall()
    except FileInUse:
        return  # publishing will not replace a file that it cannot read
    except (InputError, duckdb.Error, ValueError):
        raise InputError(
            f"{output} is not a Mortalis warehouse, so it is not overwritten."
            " Choose another file with -o, or move this one."
        ) from None
    if version > FORMAT_VERSION:
        raise InputError(f"{output} was written by a later Mortalis (format {version}). Upgrade.")
    if not has_data and not is_example:
        raise InputError(
            f"{output} holds your own data, so the example does not replace it. Name the data, as"
            " in `mortalis build DATA` or MORTALIS_DATA, or build the example into another file."
        )
