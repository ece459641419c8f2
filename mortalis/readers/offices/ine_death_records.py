"""INE's death records: of fixed width, before 2009 and since, or with a header of its own names."""

import operator
import re
from functools import reduce
from typing import NamedTuple

import numpy as np
import pandas as pd

from mortalis.common.reference import reference_rows
from mortalis.readers.containers.delimited import read_delimited
from mortalis.readers.containers.grid import as_column, rows_where, spread, texts_of
from mortalis.readers.containers.source import Source
from mortalis.readers.offices.views import Companions, View
from mortalis.readers.tables.columns.causes import read_causes
from mortalis.readers.tables.death_records import sum_records
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.icd import spans_of
from mortalis.readers.vocabulary.periods import parse_year
from mortalis.readers.vocabulary.text import Unreadable

NAME = "INE death records"


class _Field(NamedTuple):
    form: str
    heading: str
    before_2009: tuple[int, int]  # the first and the last column, from 1
    since_2009: tuple[int, int]


_MONTH, _YEAR = r"[01 ]\d", r"[12]\d{3}"
_FIELDS = {
    "month of birth": _Field(_MONTH, "MESN", (6, 7), (6, 7)),
    "year of birth": _Field(_YEAR, "ANON", (8, 11), (8, 11)),
    "sex": _Field("[16]", "SEXO", (14, 14), (12, 12)),
    "month of death": _Field(_MONTH, "MESDEF", (26, 27), (13, 14)),
    "year of death": _Field(_YEAR, "ANODEF", (28, 31), (15, 18)),
    "province of residence": _Field(r"[\d ]{2}", "CPRORE", (24, 25), (33, 34)),
    "age": _Field(r" *\d+ *", "ANOSC", (36, 38), (44, 46)),
}
_Layout = dict[str, tuple[int, int]]
_LAYOUTS: list[_Layout] = [
    {name: field.since_2009 for name, field in _FIELDS.items()} | {"cause": (57, 60)},
    {name: field.before_2009 for name, field in _FIELDS.items()},
]
_CAUSE_HEADINGS = ("CBAS", "CBAS1", "CBAS23", "CBAS4")  # whole, or in its three parts
_BESIDE_THE_RECORDS = Companions(
    re.compile(
        r".*defun.*\.(rdata|rda|sav|dta|sas7bdat|sas7bcat|sas|sps|do)"
        r"|(dr_.*defun|dise.{1,2}o.*registro).*\.(xlsx?|json)|leeme.*\.txt",
        re.IGNORECASE,
    ),
    "it describes INE's death records, or is a copy of them for a statistical package.",
)


def read_source(source: Source) -> Rows | None:
    if layout := _layout_of(source):
        return _read(_at_fixed_widths(source, layout))
    return _read(_by_headings(source)) if _has_headings(source) else None


def view_of(source: Source) -> View | None:
    """INE's archive has the same records in several formats."""
    if layout := _layout_of(source):
        fields = [_cut(line, layout["year of death"]) for line in source.first_lines[:1]]
    elif _has_headings(source):
        header, *rows = (re.split(r"[\t;,]", line) for line in source.first_lines[:2])
        at = [name.strip('" ').upper() for name in header].index("ANODEF")
        fields = [cell.strip('" ') for row in rows for cell in row[at : at + 1]]
    else:
        return None
    count = (source.utf8 or b"").strip().count(b"\n") + bool(layout)
    subject = f"{count} death records of {fields}"
    return View(subject=subject, coarseness=0 if layout else 1, companions=_BESIDE_THE_RECORDS)


def _cut(line: str, columns: tuple[int, int]) -> str:
    return line[columns[0] - 1 : columns[1]]


def _layout_of(source: Source) -> _Layout | None:
    def fitting(layout: _Layout) -> int:
        return sum(
            all(re.fullmatch(f.form, _cut(line, layout[name])) for name, f in _FIELDS.items())
            for line in source.first_lines[:20]
        )

    best = max(_LAYOUTS, key=fitting)
    return best if fitting(best) else None


def _has_headings(source: Source) -> bool:
    names = {name.strip('" ') for name in re.split(r"[\t;,]", source.first_lines[0][:2000].upper())}
    return names >= {field.heading for field in _FIELDS.values()}


def _read(table: Table) -> Rows:
    source = table.source
    field = dict(table.columns())
    records = pd.DataFrame({"sex": table.parse(field["sex"], _sex), "birth_day": 0, "death_day": 0})
    for event in ("birth", "death"):
        for part, parser in (("year", parse_year), ("month", _month)):
            parsed = table.parse(field[f"{part} of {event}"], parser)
            records[f"{event}_{part}"] = spread(parsed, int).astype(int)
    records["age"] = spread(table.parse(field["age"], _age), int)
    _check_ages(table, records)
    if "cause" in field and rows_where(field["cause"], bool).any():
        records = records.join(
            read_causes(table, table.parse(field["cause"], _cause), is_of_records=True)
        )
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


def _at_fixed_widths(source: Source, layout: _Layout) -> Table:
    lines = pd.Series((source.utf8 or b"").decode().split("\n"), dtype=str)
    lines.index += 1
    lines = lines[lines.str.strip() != ""]
    if (short := lines.str.len() < layout["age"][1]).any():
        raise source.error(int(short.idxmax()), "is shorter than a death record. Was it cut off?")
    rows = np.arange(len(lines))
    fields = [as_column(lines.str[first - 1 : last], rows) for first, last in layout.values()]
    return Table(
        source, "", [], list(layout), 0, pd.DataFrame(dict(enumerate(fields)), lines.index)
    )


def _by_headings(source: Source) -> Table:
    headings = {field.heading for field in _FIELDS.values()}
    grid = read_delimited(source, lambda name: name.strip('" ').upper() in headings)
    names = [name.upper() for name in texts_of(grid.iloc[:1])[0]]
    if not headings <= set(names):
        raise source.error(1, "this header of death records mixes its separators.")
    grid = grid.iloc[1:]
    grid = grid[np.any([rows_where(column, bool) for _, column in grid.items()], axis=0)]
    fields = {name: grid[names.index(field.heading)] for name, field in _FIELDS.items()}
    if parts := [grid[names.index(name)].astype(str) for name in _CAUSE_HEADINGS if name in names]:
        if len(parts) == 3:  # a spreadsheet drops the zero of C09
            parts[1] = parts[1].str.replace(r"^(\d)$", r"0\1", regex=True)
        fields["cause"] = reduce(operator.add, parts).astype("category")
    return Table(source, "", [], list(fields), 1, pd.DataFrame(dict(enumerate(fields.values()))))


def _check_ages(table: Table, records: pd.DataFrame) -> None:
    """INE's other layouts start alike, but have something else where the age should be."""
    missed = records["death_year"] - records["birth_year"] - records["age"]
    if (wrong := ~missed.isin([0, 1])).mean() > 0.01:
        raise table.error(
            int(wrong.idxmax()),
            "the age does not fit the dates, so this is not one of the layouts of INE's death"
            " records that can be read; see docs/reference/offices.md.",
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
    return code


def _province(code: str) -> str | None:
    """None for those who lived abroad."""
    places = reference_rows("ref_geographies")
    found = [
        p["geo"] for p in places if p["level"] == "province" and p["ine_code"] == code.zfill(2)
    ]
    if not found and code not in ("", "NA", "0", "00", "66", "99"):
        raise Unreadable("INE's provinces are 01 to 52.")
    return found[0] if found else None
