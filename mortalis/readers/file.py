"""A file that has been read, and a summary of what it holds."""

from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from mortalis.readers.vocabulary.causes import Cause

_LISTED = 8


@dataclass(frozen=True)
class File:
    name: str
    layout: str
    size: int
    checksum: str
    notes: list[str]
    note_codes: list[str]  # one for each note
    tables: dict[str, pa.Table]  # by shape
    causes: dict[str, Cause]  # by cause_label

    def places(self) -> list[str]:
        return _distinct(self.tables.get("observations"), "geo")

    def describe(self) -> dict[str, Any]:
        rows = self.tables.get("observations")
        other_shapes = [shape.replace("_", " ") for shape in self.tables if shape != "observations"]
        measures = [name for name in _distinct(rows, "measure") if name != "nested_deaths"]
        return {
            "file": self.name,
            "layout": self.layout,
            "measures": ", ".join(measures + other_shapes),
            "places": _listing(self.places()),
            "years": _span(_distinct(rows, "year")),
            "ages": _ages(rows),
            "rows": sum(len(table) for table in self.tables.values()),
            "bytes": self.size,
            "sha256": self.checksum,
        }


def _distinct(rows: pa.Table | None, column: str) -> list[Any]:
    return sorted(pc.unique(rows[column]).drop_null().to_pylist()) if rows else []


def _listing(places: list[str]) -> str:
    more = f" and {len(places) - _LISTED:,} more" if len(places) > _LISTED else ""
    return ", ".join(places[:_LISTED]) + more


def _span(numbers: list[int]) -> str:
    return "-".join(map(str, dict.fromkeys(numbers[:1] + numbers[-1:])))


def _ages(rows: pa.Table | None) -> str:
    ages = _distinct(rows, "age")
    if rows is None or not ages:
        return ""
    widths = rows["age_width"].filter(pc.equal(rows["age"], ages[-1]))
    if widths.null_count:
        return _span(ages) + "+"
    return _span([ages[0], ages[-1] + pc.max(widths).as_py() - 1])
