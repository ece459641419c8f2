"""JSON-stat, versions 1 and 2."""

import json
import math
from typing import Any

import numpy as np
import pandas as pd

from mortalis.readers.containers.cube import Cube
from mortalis.readers.containers.grid import LINE_STRIDE, as_column, cell_text
from mortalis.readers.containers.source import Source


def read_json_stat(source: Source) -> Cube | None:
    text = source.utf8
    if not text or not text[:4096].lstrip().startswith(b"{"):
        return None
    try:
        dataset = json.loads(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise source.error(line, "this JSON is cut short or malformed.") from None
    if len(dataset) == 1 and isinstance(inner := next(iter(dataset.values())), dict):
        dataset = inner  # version 1 wraps it
    if not {"dimension", "value"} <= dataset.keys():
        return None
    try:
        return _cube(dataset)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        cause = "this is not valid JSON-stat: its values do not fit its dimensions."
        raise source.error(None, cause) from None


def _cube(dataset: dict[str, Any]) -> Cube:
    dimensions = dataset["dimension"]
    names, sizes = (dataset.get(key) or dimensions[key] for key in ("id", "size"))
    is_eurostat = {"geo", "time"} <= set(names) and (
        "estat" in str(dataset.get("source")).lower().replace("eurostat", "estat").split()
        or bool({"unit", "freq"} & set(names))
    )
    values = _by_position(dataset["value"])
    if isinstance(dataset["value"], list) and len(values) != math.prod(sizes):
        raise ValueError
    order = np.array(sorted(values), dtype=np.int64)
    places = np.unravel_index(order, sizes)
    columns = []
    for name, size, place in zip(names, sizes, places, strict=True):
        category = dimensions[name]["category"]
        codes = _codes(category)
        if len(codes) != size:
            raise ValueError
        if not is_eurostat:
            name = str(dimensions[name].get("label", name))
            codes = [category.get("label", {}).get(code, code) for code in codes]
        columns.append((name, as_column(list(map(str, codes)), place)))
    rows = np.arange(len(order))
    if is_eurostat:
        status = dataset.get("status") or {}
        flags = dict.fromkeys(values, status) if isinstance(status, str) else _by_position(status)
        columns.append(("flag", as_column([str(flags.get(at) or "") for at in order], rows)))
    columns.append(("value", as_column([cell_text(values[at]) for at in order], rows)))
    extension = dataset.get("extension") or {}
    titles = [dataset.get("label"), extension.get("id"), extension.get("datasetId")]
    cells = pd.DataFrame(dict(enumerate(c for _, c in columns)), index=1 + rows * LINE_STRIDE)
    header = [name for name, _ in columns]
    publisher = "Eurostat" if is_eurostat else None
    return Cube(header[:-1], cells, [str(t) for t in titles if t], publisher)


def _by_position(entries: list[Any] | dict[str, Any]) -> dict[int, Any]:
    pairs = enumerate(entries) if isinstance(entries, list) else entries.items()
    return {int(position): entry for position, entry in pairs}


def _codes(category: dict[str, Any]) -> list[str]:
    index = category.get("index") or list(category["label"])
    if isinstance(index, list):
        return index
    by_position = {position: code for code, position in index.items()}
    return [by_position[position] for position in range(len(index))]
