"""INE's fixed-width death records, in the layout that it has used since 2009."""

import re

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import as_column, rows_where, spread
from mortalis.readers.containers.source import Source
from mortalis.readers.tables.death_records import sum_records
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.icd import group_of, spans_of
from mortalis.readers.vocabulary.periods import parse_year
from mortalis.readers.vocabulary.text import Unreadable
from mortalis.reference import reference_rows

NAME = "INE death records"

_RECORD = re.compile(
    r"[\d ]{5}[01 ]\d[12]\d{3}[16][01 ]\d[12]\d{3}[\w ]{25}(\d{3}| \d\d|  \d|\d\d |\d  )"
)
_FIELDS = {  # the first and the last column, from 1
    "month of birth": (6, 7),
    "year of birth": (8, 11),
    "sex": (12, 12),
    "month of death": (13, 14),
    "year of death": (15, 18),
    "province of residence": (33, 34),
    "age": (44, 46),
    "cause": (57, 60),
}


def read_source(source: Source) -> Rows | None:
    if not any(map(_RECORD.match, source.first_lines[:3])):
        return None
    table = _split(source)
    field = dict(table.columns())
    records = pd.DataFrame({"sex": table.parse(field["sex"], _sex), "birth_day": 0, "death_day": 0})
    for event in ("birth", "death"):
        for part, parser in (("year", parse_year), ("month", _month)):
            parsed = table.parse(field[f"{part} of {event}"], parser)
            records[f"{event}_{part}"] = spread(parsed, int).astype(int)
    records["age"] = spread(table.parse(field["age"], _age), int)
    _check_ages(table, records)
    if rows_where(field["cause"], bool).any():
        records["cause"] = records["cause_label"] = table.parse(field["cause"], _cause)
    province = table.parse(field["province of residence"], _province)
    if province.isna().any():
        source.note(
            "non_residents",
            f"{province.isna().sum():,} deaths of people who lived abroad count in Spain's total,"
            " as in INE's tables, and in no province.",
        )
    if (count := province.nunique()) < 50:
        source.note(
            "geo_assumed",
            f"Its deaths, in {count} of the provinces, are taken to be all of Spain's.",
        )
    residents = records.assign(geo=province)[province.notna()]
    return sum_records(table, records.assign(geo="ES")) + sum_records(table, residents)


def _split(source: Source) -> Table:
    lines = pd.Series((source.utf8 or b"").decode().split("\n"), dtype=str)
    lines.index += 1
    lines = lines[lines.str.strip() != ""]
    if (short := lines.str.len() < _FIELDS["age"][1]).any():
        raise source.error(int(short.idxmax()), "is shorter than a death record. Was it cut off?")
    rows = np.arange(len(lines))
    fields = [as_column(lines.str[first - 1 : last], rows) for first, last in _FIELDS.values()]
    return Table(
        source, "", [], list(_FIELDS), 0, pd.DataFrame(dict(enumerate(fields)), lines.index)
    )


def _check_ages(table: Table, records: pd.DataFrame) -> None:
    """INE's other layouts start alike, but have something else where the age should be."""
    missed = records["death_year"] - records["birth_year"] - records["age"]
    if (wrong := ~missed.isin([0, 1])).mean() > 0.01:
        raise table.error(
            int(wrong.idxmax()),
            "the age in columns 44-46 does not fit the dates. Only the layout that INE has used"
            " since 2009 can be read.",
        )
    if wrong.any():
        table.source.note(
            "ages_from_dates", f"{wrong.sum():,} ages do not fit their dates; the dates are used."
        )


def _sex(code: str) -> str:
    if code not in ("1", "6"):
        raise Unreadable("INE's sexes are 1 and 6.")
    return "male" if code == "1" else "female"


def _month(code: str) -> int:
    if not re.fullmatch(r"0?[1-9]|1[0-2]", code):
        raise Unreadable("a month is 01 to 12.")
    return int(code)


def _age(code: str) -> int:
    if not re.fullmatch(r"[0-9]+", code):
        raise Unreadable("that is not an age.")
    return int(code)


def _cause(code: str) -> str:
    if code and not spans_of(code):
        raise Unreadable("that is not an ICD-10 code.")
    return group_of(spans_of(code) or ()) or "other"


def _province(code: str) -> str | None:
    """None for those who lived abroad."""
    places = reference_rows("ref_geographies")
    found = [
        p["geo"] for p in places if p["level"] == "province" and p["ine_code"] == code.zfill(2)
    ]
    if not found and code not in ("", "00", "66", "99"):
        raise Unreadable("INE's provinces are 01 to 52.")
    return found[0] if found else None
