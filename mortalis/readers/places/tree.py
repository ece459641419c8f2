"""The tree of a dataset's places: as places.csv gives it, our lists do, or the counts show."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np
import pyarrow as pa

from mortalis.readers.file import File
from mortalis.readers.places.lists import holds
from mortalis.readers.places.sizes import counts_of, sample_of, sizes_of
from mortalis.readers.tables.sums import find_wholes
from mortalis.readers.vocabulary.lexicon import is_total, words
from mortalis.readers.vocabulary.places import (
    country_of_nuts,
    is_aggregate,
    is_world_region,
    listed_places,
    nations,
    subdivisions,
)
from mortalis.readers.vocabulary.text import plain

PLACES = pa.schema(
    {
        **dict.fromkeys(["geo", "name", "level", "parent", "parent_from"], pa.string()),
        **dict.fromkeys(["is_listed", "has_rows", "is_part", "may_hold_others"], pa.bool_()),
    }
)
_GIVEN = "places.csv"


@dataclass
class _Place:
    geo: str
    name: str
    level: str
    is_listed: bool
    has_rows: bool
    parent: str | None = None
    parent_from: str | None = None  # places.csv, list, code, sum, name or size
    is_part: bool = False  # with the others that are, it makes up its parent
    may_hold_others: bool = False  # it has room for them, though nothing shows that it does


class PlaceTree:
    def __init__(self) -> None:
        self._with_rows: dict[str, None] = {}  # in the order of the files
        self._own: set[str] = set()
        self._as_typed: set[str] = set()
        self._given: list[dict] = []
        self._samples: list[pa.Table] = []
        self._places: dict[str, _Place] = {}

    def add(self, file: File) -> None:
        if rows := file.tables.get("observations"):
            self._with_rows |= dict.fromkeys(rows["geo"].unique().to_pylist())
            self._samples += [sample_of(rows)] if file.has_typed_places else []
        if given := file.tables.get("given_places"):
            self._given += given.to_pylist()
        self._own |= file.own_places
        self._as_typed |= file.own_places if file.options.places == "as_typed" else set()

    def table(self) -> pa.Table:
        for geo in self._with_rows:
            self._place(geo)
        self._link_as_given()
        self._link_as_listed()
        self._link_as_counted()
        return pa.Table.from_pylist([asdict(place) for place in self._places.values()], PLACES)

    def _place(self, geo: str) -> _Place:
        if geo not in self._places:
            listed = None if geo in self._own else listed_places().get(geo)
            name, level = (listed["name_en"], listed["level"]) if listed else (geo, "other")
            if not listed and plain(geo) in words("labels.total"):
                level = "aggregate"
            self._places[geo] = _Place(geo, name, level, bool(listed), geo in self._with_rows)
        return self._places[geo]

    def _link(self, geo: str, parent: str, why: str) -> None:
        """The first word on a place's parent stands."""
        place = self._place(geo)
        if place.parent_from is None and geo not in self._from_here_up(parent):
            place.parent, place.parent_from = self._place(parent).geo, why

    def _from_here_up(self, geo: str | None) -> Iterator[str]:
        while geo:
            yield geo
            geo = self._places[geo].parent if geo in self._places else None

    def _link_as_given(self) -> None:
        for row in self._given:
            place = self._place(row["geo"])
            place.name, place.level = row["name"] or place.name, row["level"] or place.level
            if row["parent"]:
                self._link(place.geo, row["parent"], _GIVEN)
            place.parent_from, place.is_part = _GIVEN, bool(place.parent)
        for row in self._given:
            if row["parent"]:  # a top needs no row of its own
                self._places[row["parent"]].parent_from = _GIVEN

    def _link_as_listed(self) -> None:
        for geo in self._with_rows:
            for place in map(self._place, self._from_here_up(geo)):
                if not place.parent_from and (parent := self._listed_parent(place)):
                    self._link(place.geo, parent, "list" if place.is_listed else "code")
        parts: dict[str, list[str]] = {}
        for row in listed_places().values():
            parts.setdefault(row["parent"], []).append(row["geo"])
        given = {place.parent for place in self._places.values() if place.is_part}
        for whole, own in parts.items():
            if whole not in self._places or not self._places[whole].is_listed or whole in given:
                continue
            # With those that have no rows, so that the whole is summed only if all are there.
            for geo in set(own) - self._own:
                self._link(geo, whole, "list")
            if all(self._place(geo).parent == whole for geo in own):
                for geo in own:
                    self._places[geo].is_part = True

    def _listed_parent(self, place: _Place) -> str | None:
        row = listed_places()[place.geo] if place.is_listed else {}
        parent = row.get("parent")
        while not parent and row.get("within"):  # it is only some of that, which may not be there
            row = listed_places()[row["within"]]
            parent = row["geo"] if row["geo"] in self._with_rows else None
        if place.geo not in self._as_typed and (country := country_of_nuts(place.geo)):
            # In NUTS, a code starts with those of the places that hold it.
            wider = (place.geo[:size] for size in range(len(place.geo) - 1, 2, -1))
            parent = next(
                (k for k in wider if k in self._with_rows or k == parent), parent or country
            )
        return None if parent in self._own and parent in listed_places() else parent

    def _link_as_counted(self) -> None:
        roots = [
            self._places[geo]
            for geo in self._with_rows
            if not any(k in self._with_rows for k in self._from_here_up(self._places[geo].parent))
        ]
        if len(roots) < 2 or all(place.is_listed or place.parent for place in roots):
            return
        counts = counts_of(self._samples, [place.geo for place in roots])
        may_be_whole = np.array([counts.values.size > 0 and p.parent_from != _GIVEN for p in roots])
        for at, found in find_wholes(counts, may_be_whole).items():
            whole, parts = roots[at], [roots[part] for part in found]
            if whole.is_listed and any(part.level == "country" for part in parts):
                continue  # one country is not made of others
            if not any(part.parent_from for part in parts):
                for part in parts:
                    self._link(part.geo, whole.geo, "sum")
            elif not whole.is_listed:  # it cuts across the tree, and so is kept out of all pools
                whole.level = "aggregate"
        sizes = dict(zip((place.geo for place in roots), sizes_of(counts), strict=True))
        countries = [sizes[place.geo] for place in roots if place.level == "country"]
        for place in (place for place in roots if countries and not place.is_listed):
            is_large = sizes[place.geo] >= min(countries) or is_world_region(place.geo)
            if is_large and is_aggregate(place.geo) and place.parent_from != _GIVEN:
                place.level = "aggregate"
        self._link_to_one_top([place for place in roots if place.parent_from != "sum"], sizes)

    def _link_to_one_top(self, roots: list[_Place], sizes: dict[str, float]) -> None:
        """A total holds the other places, and so does a country that has room for them."""
        totals = [place for place in roots if plain(place.geo) in words("labels.total")]
        parts = [place for place in roots if place.level != "aggregate"]
        if len(totals) == 1:
            for place in parts:
                self._link(place.geo, totals[0].geo, "name")
        elif len(parts) > 1:
            top = max(parts, key=lambda place: sizes[place.geo])
            rest = [place for place in parts if place is not top]
            names = [place.geo for place in rest]
            if holds(top.geo, names, sizes) and not any(place.is_listed for place in rest):
                is_whole = is_total(top.geo) or _may_have_as_districts(top, names)
                for geo in names if is_whole else ():
                    self._link(geo, top.geo, "size")
                top.may_hold_others = not is_whole and len(rest) > 1


def _may_have_as_districts(top: _Place, others: list[str]) -> bool:
    """England does not hold Wales, nor the United States Ontario."""
    if top.level != "country":
        is_wide = top.is_listed or plain(top.geo) in nations()
        return is_wide and top.level != "province" and nations().isdisjoint(map(plain, others))
    countries = (subdivisions().get(plain(name), {top.geo}) for name in others if len(name) > 3)
    return 2 * sum(top.geo not in own for own in countries) <= len(others)
