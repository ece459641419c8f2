"""ICD-10 codes and ranges: `C34.1`, `I219`, `C00-D48`, `A15-A19, B90`."""

import re
from functools import cache

from mortalis.reference import reference_rows

# Codes are numbered in order, a hundred to each category: A00 is 0 to 99, and A00.1 is 10 to 19.
Spans = tuple[tuple[int, int], ...]

_CODE = r"[A-Z]\d\d(?:\.?[\dX]{1,2})?"
_RANGE = rf"{_CODE}(?: ?[-–] ?{_CODE})?"
_LIST = rf"{_RANGE}(?:[,;_& ]+{_RANGE})*"
_FORMS = [re.compile(rf"({_LIST})(?:[ :].*)?"), re.compile(rf"[^(]*\(({_LIST})\)")]
_REMAINDER = re.compile(r"\b(REMAINDER|REST[OA]?|EXCEPT[OE]?|EXCL\w*)\b")


def spans_of(label: str) -> Spans | None:
    """The codes that a label starts with, or ends with in brackets."""
    text = label.upper()
    if _REMAINDER.search(text):
        return None
    if not (found := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)):
        return None
    ranges = [re.findall(_CODE, part) for part in re.findall(_RANGE, found[1])]
    spans = tuple(sorted((_span(codes[0])[0], _span(codes[-1])[1]) for codes in ranges))
    return spans if all(first <= last for first, last in spans) else None


def _span(code: str) -> tuple[int, int]:
    digits = code[1:].replace(".", "").split("X")[0]
    letter = (ord(code[0]) - ord("A")) * 10_000
    return letter + int(digits.ljust(4, "0")), letter + int(digits.ljust(4, "9"))


def overlap(one: Spans, other: Spans) -> bool:
    return any(a <= d and c <= b for a, b in one for c, d in other)


def lies_within(part: Spans, whole: Spans) -> bool:
    return all(any(c <= a and b <= d for c, d in whole) for a, b in part)


@cache
def _groups() -> dict[str, Spans]:
    rows = reference_rows("ref_causes")
    return {row["cause"]: spans_of(row["icd10"]) or () for row in rows if row["cause"] != "all"}


def group_of(spans: Spans) -> str | None:
    """None for a range that runs across groups."""
    touched = [cause for cause, ranges in _groups().items() if overlap(spans, ranges)]
    if len(touched) == len(_groups()):
        return "all"
    return None if len(touched) > 1 else next(iter(touched), "other")
