"""Lands every file's rows in the build's database, for the raw models to select from."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from mortalis.common.errors import InputError
from mortalis.readers.cause_lists import MEMBERS, CauseLists
from mortalis.readers.datasets import Dataset
from mortalis.readers.file import File
from mortalis.readers.intake import read_dataset
from mortalis.readers.tables.observations import FEW_VALUES, SHAPES
from mortalis.readers.vocabulary.places import place_code

_ERRORS_SHOWN = 20
_ROWS_TO_A_WRITE = 1_000_000  # DuckDB logs a small write before it stores it, and so does it twice
_ROW_GROUP = 122_880


def land(datasets: list[Dataset], build: DuckDBPyConnection) -> pd.DataFrame:
    """Fill the schema `landing`, and return one row for each file."""
    shapes = {**SHAPES, "cause_members": MEMBERS}
    waiting = {shape: [_placed(schema.empty_table(), "", "")] for shape, schema in shapes.items()}
    files, errors = [], []
    for dataset in datasets:
        causes = CauseLists(dataset.settings.causes.groups)
        for file in placed_files(dataset):
            if isinstance(file, InputError):
                errors.append(str(file))
            elif not errors:
                files.append(
                    {
                        "dataset": dataset.name,
                        **file.describe(),
                        "notes": file.notes,
                        "note_codes": file.note_codes,
                    }
                )
                causes.add(file)
                for shape, rows in file.tables.items():
                    waiting[shape].append(_placed(rows, dataset.name, file.name))
                    if sum(map(len, waiting[shape])) >= _ROWS_TO_A_WRITE:
                        _write(build, shape, waiting[shape])
        waiting["cause_members"].append(_placed(causes.members(), dataset.name, ""))
    if errors:
        more = [f"... and {len(errors) - _ERRORS_SHOWN} more."] if errors[_ERRORS_SHOWN:] else []
        raise InputError("\n".join(errors[:_ERRORS_SHOWN] + more))
    for shape, parts in waiting.items():
        _write(build, shape, parts)
    return pd.DataFrame(files)


def placed_files(dataset: Dataset) -> Iterator[File | InputError]:
    """With each place under one spelling, and a place for the rows that name none.

    Those are of the dataset, unless the titles of its other files agree on a place.
    """
    spellings: dict[str, str] = {}
    titled: set[str] = set()
    placeless = []
    for file in read_dataset(dataset):
        if isinstance(file, InputError):
            yield file
        elif any(rows["geo"].null_count for rows in _with_places(file).values()):
            placeless.append(file)
        else:
            file = _respelt(file, spellings, "")
            titled |= set(file.places()) if "geo_from_text" in file.note_codes else set()
            yield file
    for file in placeless:
        if len(titled) == 1:
            note = (
                f"It names no place, and is taken to be of {min(titled)}, like the dataset's"
                " other files."
            )
            file = replace(
                file, notes=[*file.notes, note], note_codes=[*file.note_codes, "geo_assumed"]
            )
        yield _respelt(
            file, spellings, min(titled) if len(titled) == 1 else place_code(dataset.name)
        )


def _with_places(file: File) -> dict[str, pa.Table]:
    return {shape: rows for shape, rows in file.tables.items() if "geo" in rows.column_names}


def _respelt(file: File, spellings: dict[str, str], default: str) -> File:
    """`RIVERTON` is `Riverton`, if that came first."""
    tables = dict(file.tables)
    for shape, rows in _with_places(file).items():
        places = rows["geo"].fill_null(default)
        found = pc.unique(places)
        ours = [spellings.setdefault(name.casefold(), name) for name in found.to_pylist()]
        if ours != found.to_pylist():
            places = pa.array(ours).take(pc.index_in(places, found))
        tables[shape] = rows.set_column(rows.column_names.index("geo"), "geo", places)
    return replace(file, tables=tables)


def _placed(rows: pa.Table, dataset: str, file: str) -> pa.Table:
    everywhere = np.zeros(len(rows), np.int8)
    for name, text in (("file", file), ("dataset", dataset)):
        rows = rows.add_column(0, name, pa.DictionaryArray.from_arrays(everywhere, [text]))
    return rows


def _write(build: DuckDBPyConnection, shape: str, parts: list[pa.Table]) -> None:
    """Stores the parts, and empties the list."""
    if parts:
        # DuckDB gives each batch to one thread.
        rows = pa.concat_tables(parts)
        build.register("rows", pa.Table.from_batches(rows.to_batches(_ROW_GROUP), rows.schema))
        typed = (f"{name}::landing.{name} as {name}" for name in ("dataset", *FEW_VALUES))
        columns = f"* replace ({', '.join(typed)})" if shape == "observations" else "*"
        build.execute(
            f"create table if not exists landing.{shape} as select {columns} from rows limit 0"
        )
        build.execute(f"insert into landing.{shape} from rows")
        build.unregister("rows")
        parts.clear()
