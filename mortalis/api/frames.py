"""Writes a DataFrame as a dataset, so that it is read by the same rules as a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from mortalis.common import paths
from mortalis.common.errors import InputError


def write_frame(frame: Any, parent: Path, name: str, settings: Mapping[str, Any] | None) -> Path:
    if not isinstance(frame, pd.DataFrame):
        kind = type(frame).__name__
        raise InputError(f"The data must be a folder, a file or a pandas DataFrame, not {kind}.")
    if Path(name).name != name or name.startswith(".") or not name:
        raise InputError(f'"{name}" cannot name a dataset, since it could not name a folder.')
    folder = parent / name
    folder.mkdir()
    rows = frame.reset_index() if any(frame.index.names) else frame.copy(deep=False)
    for position, kind in enumerate(rows.dtypes):
        column = rows.iloc[:, position]
        # A column with a gap is of floats, and 2020.0 is no year.
        if pd.api.types.is_float_dtype(kind) and (column.dropna() % 1 == 0).all():
            rows.isetitem(position, column.astype("Int64"))
    rows.to_csv(folder / "dataframe.csv", index=False, encoding="utf-8")
    keys = {**(settings or {})}
    if isinstance(given := keys.get("input", {}), Mapping):  # 1.234 is never a thousand here
        keys["input"] = {"decimal": ".", **given}
    try:
        text = yaml.safe_dump(_plain(keys), sort_keys=False)
    except yaml.YAMLError as error:
        raise InputError(f"The settings cannot be used: {error}.") from None
    (folder / paths.SETTINGS[0]).write_text(text, encoding="utf-8")
    return folder


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple | range) else value
