"""Labels for causes of death."""

import re
from functools import cache
from typing import NamedTuple

from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.text import as_typed, plain, vocabulary
from mortalis.reference import reference_rows

# INE's short list: "009-041  II.Tumores" is a chapter, "009  Tumor maligno ..." lies within it.
_LISTED = re.compile(
    r"(\d\d[\dA-C])(?:-(\d{3}))?\s+(?:([IVX]+(?:-[IVX]+)?)\s?\.)?", re.IGNORECASE | re.ASCII
)
_INE_CHAPTERS = {
    "I": 8, "II": 41, "III": 43, "IV": 45, "V": 49, "VI-VIII": 52, "IX": 61, "X": 67, "XI": 72,
    "XVIII": 89, "XX": 102,
}  # fmt: skip


class _Entry(NamedTuple):
    cause: str
    label: str  # the same in any language and any spelling
    spans: icd.Spans = ()  # in ICD-10, or below zero for INE's list


@cache
def _by_name() -> dict[str, str]:
    columns = ("name_en", "name_es", "name_ca", "aliases")
    rows = reference_rows("ref_causes")
    return vocabulary({row["cause"]: "|".join(row[c] for c in columns) for row in rows})


@cache
def _by_chapter() -> dict[str, str]:
    rows = reference_rows("ref_causes")
    return {chapter: row["cause"] for row in rows for chapter in row["chapters"].split()}


def cause_named(label: str) -> str | None:
    return _by_name().get(plain(label))


def is_cause(label: str) -> bool:
    return bool(cause_named(label) or icd.spans_of(label) or _in_ine_list(label))


def _in_ine_list(label: str) -> re.Match[str] | None:
    found = _LISTED.match(label)
    return found if found and found.end() < len(label) and found[1] <= "102" else None


def _entry(label: str, is_whole_list: bool) -> _Entry:
    if cause := cause_named(label):
        return _Entry(cause, cause)
    if listed := _in_ine_list(label):
        # COVID-19 was added to the first chapter as 00A to 00C, which come before 001 here.
        first = int(listed[1]) if listed[1].isdigit() else 0
        code = listed[0].split()[0].upper()
        if listed[3] and (cause := _by_chapter().get(listed[3].upper())):
            span = (first * (first > 1) - 1000, int(listed[2] or first) - 1000)
            return _Entry(cause, "all" if cause == "all" else code, (span,))
        spans = ((first - 1000, int(listed[2] or first) - 1000),)
        if is_whole_list and not listed[2]:
            chapter = next(name for name, last in _INE_CHAPTERS.items() if first <= last)
            return _Entry(_by_chapter()[chapter], code, spans)
        return _Entry(as_typed(label), as_typed(label), spans)
    if codes := icd.spans_of(label):
        cause = icd.group_of(codes) or as_typed(label)
        return _Entry(cause, "all" if cause == "all" else _spelt(codes), codes)
    return _Entry(as_typed(label), as_typed(label))


def _spelt(spans: icd.Spans) -> str:
    def code(number: int, filler: str) -> str:
        digits = f"{number % 10_000:04}"
        return chr(ord("A") + number // 10_000) + digits[:2] + digits[2:].rstrip(filler)

    return " ".join(f"{code(first, '0')}-{code(last, '9')}" for first, last in spans)
