"""Places, under one code whatever the source calls them."""

import re
from functools import cache

from mortalis.readers.vocabulary.text import as_typed, plain
from mortalis.reference import reference_rows


@cache
def _known() -> dict[str, list[dict[str, str]]]:
    """The places that go by each label; a region comes before its only province."""
    places: dict[str, list[dict[str, str]]] = {}
    for place in reference_rows("ref_geographies"):
        names = [place[column] for column in ("geo", "name_en", "name_es", "name_ca")]
        for label in {plain(name) for name in [*names, *place["aliases"].split("|")] if name}:
            places.setdefault(label, []).append(place)
    return places


def _candidates(label: str) -> list[dict[str, str]]:
    if numbered := re.fullmatch(r"(\d\d) (\D.*)", label):  # INE's "04 Balears, Illes"
        return [p for p in _known().get(plain(numbered[2]), []) if p["ine_code"] == numbered[1]]
    return _known().get(plain(label), [])


def place_code(label: str) -> str:
    """For a name on its own, such as a folder's: `spain` is ES, but `my` is not Malaysia."""
    found = _candidates(label) if len(label) > 3 or label.isupper() else []
    return found[0]["geo"] if found else as_typed(label)


def level_of(label: str) -> str | None:
    """`country`, `region`, `province` or `aggregate`, for a place that we know."""
    found = _candidates(as_typed(label))
    return found[0]["level"] if found else None
