"""Fills the schema `landing`, from which the raw models select."""

import ctypes
import gc
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from mortalis.common.sql_text import literal
from mortalis.readers.datasets import Dataset
from mortalis.readers.landing import land as land_files
from mortalis.readers.tables.observations import FEW_VALUES
from mortalis.settings.file import SettingsFile

_OF_THE_REGULATOR = ["per2020", "spanish_tables"]


def land(build: DuckDBPyConnection, data: Path, datasets: list[Dataset], fingerprint: str) -> None:
    build.execute("drop schema if exists landing cascade; create schema landing")
    names = [*_OF_THE_REGULATOR, *(dataset.name for dataset in datasets)]
    for column, values in {"dataset": names, **FEW_VALUES}.items():
        listed = ", ".join(map(literal, sorted(set(values))))
        build.execute(f"create type landing.{column} as enum ({listed})")
    files = land_files(datasets, build)
    rows = [(d.name, d.folder.as_posix(), d.settings.model_dump_json()) for d in datasets]
    settings = pd.DataFrame(rows, columns=["dataset", "folder", "settings"])
    # The regulator's tables have no folder, and so take the data folder's own settings.
    common = SettingsFile(data.parent if data.is_file() else data).common(
        "annuities", "generational"
    )
    tables = {
        "files": files,
        "settings": settings.assign(fingerprint=fingerprint),
        "common_settings": pd.DataFrame(
            {"dataset": _OF_THE_REGULATOR, "settings": common.model_dump_json()}
        ),
    }
    for name, frame in tables.items():
        build.register("rows", frame)
        build.execute(f"create table landing.{name} as from rows")
        build.unregister("rows")


def release_memory() -> None:
    """What reading took would otherwise stay with this process while dbt works in the other."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    with suppress(OSError, AttributeError, TypeError):  # only glibc has it
        ctypes.CDLL(None).malloc_trim(0)
