"""Countries and regions from Eurostat's SDMX 2.1 API.

One request for each place and table stays far below the 5 million cells that Eurostat allows, and
lets a later call add a place to the dataset without giving any cell twice.
"""

import gzip
import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from mortalis.common.errors import InputError
from mortalis.common.reference import reference_rows
from mortalis.common.whole_files import written_whole
from mortalis.fetch.client import Client, check_size
from mortalis.fetch.download import Download
from mortalis.fetch.replies import Failed, NoData, Reply


class _Table(NamedTuple):
    code: str
    name: str
    dimensions: int  # geo is the last
    is_optional: bool = False


_OF_COUNTRIES = [
    _Table("demo_magec", "deaths", 5),
    _Table("demo_pjan", "population", 5),
    _Table("demo_fasec", "births", 5, is_optional=True),
    _Table("hlth_cd_aro", "deaths_by_cause", 7, is_optional=True),
]
_OF_REGIONS = [_Table("demo_r_magec", "deaths", 5), _Table("demo_r_d2jan", "population", 5)]
_NOT_ISO = {"GR": "EL", "GB": "UK"}


def eurostat(places: list[str]) -> list[Download]:
    labels = [label.strip() for place in places for label in place.split(",") if label.strip()]
    if not labels:
        raise InputError("Name the countries, as in `mortalis fetch eurostat ES PT`.")
    return [
        Download(
            "eurostat",
            f"/sdmx/2.1/data/{table.code}/{'.' * (table.dimensions - 1)}{geo}?format=TSV",
            f"eurostat/{table.code}_{table.name}_{geo}.tsv",
            _lines,
            _ask,
            table.is_optional,
        )
        for geo in dict.fromkeys(map(_code, labels))
        for table in (_OF_COUNTRIES if len(geo) == 2 else _OF_REGIONS)
    ]


def _code(label: str) -> str:
    from mortalis.readers.vocabulary.places import place_code

    rows = reference_rows("ref_geographies")
    countries = {_NOT_ISO.get(r["geo"], r["geo"]) for r in rows if r["level"] == "country"}
    code = place_code(label.upper())
    code = _NOT_ISO.get(code, code)
    if code[:2] in countries and re.fullmatch(r"[A-Z]{2}([A-Z0-9][0-9])?", code):
        return code
    raise InputError(f'"{label}" is not a country, like ES, nor a NUTS 2 region, like ES53.')


def _lines(reply: Reply) -> Iterator[bytes]:
    return reply.table_lines(r"[\w,]+\\TIME(_PERIOD)?\t", "a Eurostat table")


def _ask(client: Client, path: str, conditions: dict[str, str]) -> Reply:
    """Eurostat may queue a request, and answer with a key to ask for it by."""
    turns = client.while_preparing()
    for _ in range(client.patience.retries + 1):
        reply = _get(client, path, conditions)
        if not (key := _element(reply, "id")):
            return reply
        status = "SUBMITTED"
        while status in ("SUBMITTED", "PROCESSING"):
            next(turns)
            reply = _get(client, f"/1.0/async/status/{key}")
            status = _element(reply, "status") or _element(reply, "faultstring")
            if status == "AVAILABLE":
                reply = _get(client, f"/1.0/async/data/{key}")
                if not (status := _element(reply, "faultstring")):
                    return reply
                status = status.replace("DATA_NOT_YET_AVAILABLE", "PROCESSING")
        if status not in ("EXPIRED", "UNKNOWN_REQUEST", "ERROR"):  # these start again
            raise reply.is_not("the status of a queued request")
    raise Failed(f"Eurostat queued the request, and then said {status}")


def _get(client: Client, path: str, conditions: dict[str, str] | None = None) -> Reply:
    reply = client.get(path, conditions)
    _unpack(reply)
    if _element(reply, "faultstring") in ("NO_RESULTS", "INVALID_QUERY_DIMENSION_VALUE"):
        raise NoData("Eurostat has no such data for this place")
    return reply


def _element(reply: Reply, name: str) -> str:
    """The first word in an element of an XML reply, whatever its namespace."""
    found = re.search(rf"<(?:\w+:)?{name}>\s*([\w-]+)", reply.opening)
    return found[1] if found else ""


def _unpack(reply: Reply) -> None:
    """A file may come as gzip with no header that says so."""
    with reply.body.open("rb") as stream:
        if stream.read(2) != b"\x1f\x8b":
            return
    try:
        with (
            written_whole(reply.body) as draft,
            gzip.open(reply.body) as packed,
            draft.open("wb") as unpacked,
        ):
            while chunk := packed.read(2**20):
                unpacked.write(chunk)
                check_size(unpacked.tell())
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise Failed("the compressed file is damaged or cut off") from None
