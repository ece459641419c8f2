"""JSON-stat, versions 1 and 2, with the extensions that PxWeb writes."""

import json
import math
import re
from typing import Any

import numpy as np

from mortalis.readers.containers.cube import About, Cube, Dimension, nil
from mortalis.readers.containers.grid import as_column, cell_text
from mortalis.readers.containers.source import Source

Json = dict[str, Any]


def read_json_stat(source: Source) -> list[Cube]:
    """One for each dataset in the file; none if it is not JSON-stat."""
    text = source.utf8
    if not text or not text[:4096].lstrip().startswith(b"{"):
        return []
    try:
        document = json.loads(text)
        if re.search(rb"\\u[dD]", text):  # half of a character is valid JSON, but no text
            json.dumps(document, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise source.error(line, "this JSON is cut short or malformed.") from None
    try:
        return [_cube(source, dataset) for dataset in _datasets(source, document)]
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        cause = "this is not valid JSON-stat: its values, dimensions or units do not fit together."
        raise source.error(None, cause) from None


def _datasets(source: Source, document: Json) -> list[Json]:
    """Version 1 has a bundle of them by name, and version 2 one, or a collection."""
    if document.get("class") == "collection":
        entries = document["link"]["item"]
    else:
        entries = [document] if "dimension" in document else document.values()
    datasets = [e for e in entries if isinstance(e, dict) and {"dimension", "value"} <= e.keys()]
    if not datasets and document.get("class") in ("collection", "dataset", "dimension"):
        raise source.error(None, "this JSON-stat has no values. Download the dataset itself.")
    return datasets


def _cube(source: Source, dataset: Json) -> Cube:
    described = dataset["dimension"]
    codes, sizes = (dataset.get(key) or described[key] for key in ("id", "size"))
    roles = dataset.get("role") or described.get("role") or {}
    role_of = {code: role for role, members in roles.items() for code in members or []}
    dimensions = [_dimension(code, described[code], role_of.get(code, "")) for code in codes]
    values, size = _by_position(dataset["value"]), math.prod(sizes)
    positions = np.array(sorted(values), dtype=np.int64)
    is_short = isinstance(dataset["value"], list) and len(values) != size
    is_outside = not 0 < size < 2**62 or ((positions < 0) | (positions >= size)).any()
    if is_short or is_outside or [len(dimension.codes) for dimension in dimensions] != sizes:
        raise ValueError
    status = _status(dataset.get("status") or {}, values)
    values |= {at: nil(source) for at, mark in status.items() if mark == "-" and not values.get(at)}
    positions = np.array(sorted(at for at in values if 0 <= at < size), dtype=np.int64)
    order, rows = positions.tolist(), np.arange(len(positions))
    extension = dataset.get("extension") or {}
    titles = [dataset.get("label"), extension.get("id"), extension.get("datasetId")]
    notes = dataset.get("note") or []
    return Cube(
        dimensions,
        positions,
        as_column([cell_text(values[at]) for at in order], rows),
        np.ones(len(order), dtype=int),
        titles=[str(title) for title in titles if title],
        notes=list(map(str, [notes] if isinstance(notes, str) else notes)),
        publisher=str(dataset.get("source") or ""),
        contact=str(dataset.get("href") or ""),
        status=as_column([str(status.get(at) or "") for at in order], rows),
    )


def _by_position(entries: list[Any] | Json) -> dict[int, Any]:
    pairs = enumerate(entries) if isinstance(entries, list) else entries.items()
    return {int(position): entry for position, entry in pairs}


def _status(status: str | list[Any] | Json, values: dict[int, Any]) -> dict[int, Any]:
    """One status, alone or in a list, is that of every value."""
    if isinstance(status, list) and len(status) == 1:
        status = status[0] or ""
    return dict.fromkeys(values, status) if isinstance(status, str) else _by_position(status)


def _dimension(code: str, described: Json, role: str) -> Dimension:
    category, extension = described["category"], described.get("extension") or {}
    index = category.get("index") or list(category["label"])
    if isinstance(index, dict):
        by_position = {position: code for code, position in index.items()}
        index = [by_position[position] for position in range(len(index))]
    codes = list(map(str, index))
    labels = [str((category.get("label") or {}).get(code) or code).strip() for code in codes]
    dimension = Dimension(str(code), str(described.get("label") or code), codes, labels, role)
    if (units := category.get("unit") or {}) or role == "metric":
        periods = extension.get("refperiod") or {}
        dimension.role = "metric"
        dimension.about = [_about(units.get(code) or {}, periods.get(code)) for code in codes]
    children = category.get("child") or {}
    roots = set(codes).difference(*children.values())
    total = extension.get("eliminationValueCode") or (children and len(roots) == 1 and min(roots))
    dimension.total = codes.index(str(total)) if total in codes else None
    dimension.is_summable = extension.get("elimination") is True and not (total or children)
    return dimension


def _about(unit: Json, period: object) -> About:
    """PxWeb writes the name of a unit as its base."""
    text = unit.get("label") or unit.get("base") or unit.get("symbol") or ""
    if abs(power := int(unit.get("multiplier") or 0)) > 9:
        raise ValueError
    return About(str(text), 10.0**power, str(period or ""))
