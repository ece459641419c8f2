"""Places, under one code whatever the source calls them."""

import pandas as pd

from mortalis.readers.containers.grid import labels_of
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import role_of
from mortalis.readers.vocabulary.places import places_called
from mortalis.readers.vocabulary.text import Unreadable, as_typed


def read_places(table: Table, column: pd.Series, has_no_towns: bool = False) -> pd.Series:
    found = {label: places_called(_name_in(as_typed(label))) for label in labels_of(column)}
    # In a list of towns, Valencia is not the province, nor Cuba the country.
    mostly_unknown = not has_no_towns and sum(map(bool, found.values())) * 2 < len(found)
    of_towns = mostly_unknown and len(found) > 20
    of_provinces = any(p and p[0]["level"] == "province" for p in found.values())

    def parse(label: str) -> str:
        if not label:
            raise Unreadable("every row needs a place.")
        places = found[label]
        if not places or label == places[0]["geo"]:
            return as_typed(label)
        place = places[-1] if of_provinces and not mostly_unknown else places[0]
        is_doubtful = of_towns or (mostly_unknown and place["level"] == "province")
        return as_typed(label) if is_doubtful and place["geo"] != "ES" else place["geo"]

    return table.parse(column, parse)


def _name_in(label: str) -> str:
    """`Canada, place of residence` is Canada."""
    name, _, rest = label.rpartition(", ")
    return name if name and " " in rest and role_of(rest) == "geo" else label
