"""The Human Cause-of-Death Database: a row for each cause, and a column for each age group."""

import re

import pandas as pd

from mortalis.readers.containers.grid import labels_of, rewritten
from mortalis.readers.containers.source import Source
from mortalis.readers.offices.views import View
from mortalis.readers.tables.columns.ages import read_ages
from mortalis.readers.tables.columns.causes import read_causes
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.columns.periods import read_years
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import Table
from mortalis.readers.tables.unpivot import unpivot
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.causes import Cause, listed_codes
from mortalis.readers.vocabulary.places import place_code
from mortalis.readers.vocabulary.sexes import sex_of
from mortalis.readers.vocabulary.text import Unreadable

NAME = "HCD"
ORDER = 30

_AGE = re.compile(r"([dem])(\d{1,3})(p?)")
_SEXES = {"1": "male", "2": "female", "3": "total"}
_SHORT_LIST = [
    *("all", "infectious", "neoplasms", "other", "endocrine", "mental", "nervous"),
    *["circulatory"] * 3,
    *["respiratory"] * 2,
    *("digestive", "other", "other", "other", "external"),
]
_RATES = "it holds the HCD's rates per million. Give its deaths (_d_) and exposures (_e)."
_OTHER_LIST = "it is on the HCD's {} list of causes. Give the short list, or ICD-10 codes."


def read_table(table: Table) -> Rows | None:
    names = [name.lower() for name in table.header]
    groups = {at: found for at, found in enumerate(map(_AGE.fullmatch, names)) if found}
    if not groups or not {"country", "year", "sex"} <= set(names):
        return None
    kinds = {found[1] for found in groups.values()}
    if len(kinds) > 1:
        return None
    if "m" in kinds:
        raise table.error(table.header_line, _RATES)
    across = {at: {"age": _age_label(found)} for at, found in groups.items()}
    if "total" in names:
        across[names.index("total")] = {"age": "total"}
    long = unpivot(table, across)
    cells = pd.DataFrame(
        {
            "geo": long.parse(long.column("geo"), lambda code: place_code(code.upper())),
            "sex": long.parse(long.column("sex"), _sex),
            "year": read_years(long, long.column("year")),
        }
    ).join(read_ages(long, long.column("age")))
    if "cause" in long.roles:
        cells = cells.join(_read_causes(long))
    column = long.cells.iloc[:, -1].rename("deaths" if "d" in kinds else "exposure")
    [values] = read_numbers(long, [column])
    # Each row's age format leaves out the oldest groups that its country did not report.
    used = values.notna() | (cells["age"] < 85)
    return observed(long, cells[used], values[used])


def view_of(source: Source) -> View | None:
    rows = [re.split(r"[,;\t]", line.replace('"', "").lower()) for line in source.first_lines[:2]]
    header, row = rows[0], dict(zip(rows[0], rows[-1], strict=False))
    kinds = {found[1] for found in map(_AGE.fullmatch, header) if found}
    if len(kinds) != 1 or not {"country", "year", "sex"} <= set(header):
        return None
    listed = row.get("list", "")
    if "m" in kinds:
        return View(unusable=_RATES)
    if listed not in ("", "short", "full"):
        return View(unusable=_OTHER_LIST.format(listed))
    years = [int(year) for year in re.findall(rb"\n[^\n\d]+(\d{4})", source.utf8 or b"")] or [0]
    # With ill-defined deaths redistributed (idr) if there is a choice, and on the short list.
    rank = 2 * ("idr" not in source.path.name or "orig" in source.path.name) + (listed == "full")
    return View(row.get("country"), f"hcd {kinds.pop()}", range(min(years), max(years) + 1), rank)


def _age_label(found: re.Match[str]) -> str:
    age = int(found[2])
    return f"{age}+" if found[3] else f"{age}-{0 if age == 0 else 4 if age == 1 else age + 4}"


def _sex(label: str) -> str:
    if sex := _SEXES.get(label) or sex_of(label):
        return sex
    raise Unreadable("the HCD's sexes are 1, 2 and 3.")


def _read_causes(table: Table) -> pd.DataFrame:
    column, names = table.column("cause"), [name.lower() for name in table.header]
    lists = (
        set(map(str.lower, labels_of(table.cells[names.index("list")])))
        if "list" in names
        else {"short"}
    )
    if lists == {"full"}:
        codes = ["all" if re.fullmatch(r"\s*0+\s*", c) else c for c in column.cat.categories]
        column = rewritten(column, codes)
        for label in labels_of(column):
            if label != "all" and not icd.spans_of(label):
                raise table.bad_cell(column, label, "the HCD's full list is of ICD-10 codes.")
        return read_causes(table, column)
    if lists - {"short"}:
        raise table.error(table.header_line, _OTHER_LIST.format(min(lists - {"short"})))

    def number(label: str) -> int:
        if not (found := re.fullmatch(r"[Ss]?0*(1[0-6]|\d)", label)):
            raise Unreadable("the HCD's short list runs from 0 to 16.")
        return int(found[1])

    for at, group in enumerate(_SHORT_LIST[1:], 1):
        spans, name = listed_codes("hcd").get(f"HCD {at}") or (icd.groups()[group], "")
        table.source.legend[f"HCD {at}"] = Cause(group, f"HCD {at}", spans, name=name)
    return pd.DataFrame(
        {
            "cause": table.parse(column, lambda label: _SHORT_LIST[number(label)]),
            "cause_label": table.parse(
                column, lambda x: f"HCD {number(x)}" if number(x) else "all"
            ),
        }
    )
