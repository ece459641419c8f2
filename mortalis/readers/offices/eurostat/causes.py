"""Eurostat's list of causes, as ICD-10 ranges."""

import re

from mortalis.readers.containers.grid import rewritten, rows_where
from mortalis.readers.offices.eurostat.subject import first_given
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.causes import cause_named, listed_codes
from mortalis.readers.vocabulary.icd import spans_of, spelt
from mortalis.readers.vocabulary.text import plain

_OLD_TOTAL = re.compile(r"a r v y|all causes.*")
_CHAPTERS = {
    "infectious": "A00-B99",
    "neoplasms": "C00-D48",
    "endocrine": "E00-E99",
    "mental": "F00-F99",
    "nervous": "G00-H99",
    "circulatory": "I00-I99",
    "respiratory": "J00-J99",
    "digestive": "K00-K99",
    "external": "V01-Y89",
}
_CODES = {
    "covid 19 virus identified": "U07.1",
    "covid 19 virus not identified": "U07.2",
}


def with_icd_ranges(table: Table) -> Table:
    if "cause" not in table.roles:
        return table
    column = table.column("cause")
    is_total = rows_where(column, lambda label: plain(label) == "total")
    is_old_total = rows_where(column, lambda label: _OLD_TOTAL.fullmatch(plain(label)))
    totals = first_given(table, [is_total, is_old_total], ("geo", "sex", "year"))
    ranges = rewritten(column, [_range(label.strip()) for label in column.cat.categories])
    if rows_where(ranges, lambda label: not label).any():
        table.source.note(
            "causes_nested", "Causes with no ICD-10 range of their own count through their chapter."
        )
    columns = table.columns()
    columns[table.roles["cause"]] = ("cause", ranges)
    table = table.with_columns(columns).where(totals | ~(is_total | is_old_total))
    is_kept = rows_where(table.column("cause"), bool)
    return table.keeping(is_kept, "superseded", "a cause with no codes, within its chapter")


def _range(label: str) -> str:
    """Empty for a part of a chapter that is known by name alone."""
    name = plain(label)
    if name == "total" or _OLD_TOTAL.fullmatch(name):
        return "all"
    if listed := listed_codes("eurostat").get(label.upper()):
        return spelt(listed[0]) if len(label) == 1 else f"{label} ({spelt(listed[0])})"
    if name.endswith(" oth"):
        return ""
    return _CODES.get(name) or (
        label if spans_of(label) else _CHAPTERS.get(cause_named(label) or "", "")
    )
