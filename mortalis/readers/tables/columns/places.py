"""Places, as they are typed. What they mean is settled once all of a dataset's files are read."""

from dataclasses import dataclass

import pandas as pd

from mortalis.readers.containers.grid import labels_of
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.places import places_called
from mortalis.readers.vocabulary.text import Unreadable, as_typed


@dataclass(frozen=True)
class PlaceColumn:
    labels: list[str]
    codes: dict[str, str]  # what another column gives for each label


def read_places(table: Table, column: pd.Series) -> pd.Series:
    places = table.parse(column, _typed)
    labels = list(places.cat.categories)
    codes = {label: code for label in labels if (code := table.place_codes.get(label))}
    table.source.place_columns.append(PlaceColumn(labels, codes))
    return places


def read_office_places(table: Table, column: pd.Series) -> pd.Series:
    """For an office whose places are all countries, their regions, or aggregates of them."""
    if table.source.options.places == "as_typed":
        return read_places(table, column)
    found = {label: places_called(as_typed(label)) for label in labels_of(column)}
    of_provinces = any(p and p[0]["level"] == "province" for p in found.values())
    codes = {label: p[-1 if of_provinces else 0]["geo"] for label, p in found.items() if p}
    return table.parse(column, lambda label: codes.get(label) or _typed(label))


def _typed(label: str) -> str:
    if not label:
        raise Unreadable("every row needs a place.")
    return as_typed(label)
