"""Codes and ranges of ICD-10 (`C34.1`, `I219`, `A15-A19, B90`) and ICD-9 (`162`, `E800-E999`)."""

import re
from collections.abc import Collection, Iterable
from functools import cache

from mortalis.common.reference import reference_rows

# Codes are numbered in order, a hundred to each category: A00 is 0 to 99, and A00.1 is 10 to 19.
# Those of ICD-9 follow from _NINTH, and its E codes after the rest.
Spans = tuple[tuple[int, int], ...]

_NINTH = 1_000_000
_CODES = {10: r"[A-Z]\d\d(?:\.?[\dX]{1,2})?", 9: r"(?:E[89]\d\d|\d{3})(?:\.?\d{1,2})?"}
_REST = re.compile(r"\b(REMAINDER|REST[OA]?)\b( (OF|DE|DI)\b)? ?", re.IGNORECASE)
_EXCEPTION = re.compile(r"\b(EXCEPT[OE]?|EXCL\w*)\b")
# The categories that are in use as a cause of death, by which a list is seen to cover a group.
_IN_USE = {
    "infectious": ("A00-A09 A15-A28 A30-B09 B15-B94 B99", "001-018 020-139"),
    "neoplasms": ("C00-C26 C30-C58 C60-C97 D00-D48", "140-208 210-239"),
    "endocrine": ("E00-E07 E10-E16 E20-E35 E40-E46 E50-E68 E70-E88", "240-279"),
    "mental": ("F01-F07 F09-F34 F38-F45 F50-F55 F60-F73 F78-F84 F88-F99", "290-319"),
    "nervous": ("G00-G14 G20-G26 G30-G47 G50-G64 G70-G73 G80-G83 G90-G98 H00-H93", "320-389"),
    "circulatory": ("I00-I02 I05-I15 I20-I28 I30-I51 I60-I78 I80-I89 I95-I99", "390-459"),
    "respiratory": ("J00-J06 J09-J18 J20-J22 J30-J47 J60-J70 J80-J86 J90-J98", "460-519"),
    "digestive": ("K00-K14 K20-K31 K35-K38 K40-K46 K50-K52 K55-K76 K80-K86 K90-K92", "520-579"),
    "external": ("V01-Y36 Y40-Y89", "E800-E999"),
}
_NEARLY_ALL = 0.95
# So many die of each of these that a group is not nearly whole without it.
_LEADING = "A41 C18 C25 C34 C50 C61 E11 E14 F03 G20 G30 I21 I25 I50 I63 I64 J18 J44 K70 W19 X70"


@cache
def _forms(revision: int) -> tuple[str, list[re.Pattern[str]]]:
    code = _CODES[revision]
    one = rf"{code}(?: ?[-–] ?{code})?"
    several = rf"{one}(?:[,;_& ]+{one})*"
    named = r"(?:[A-Z]{3}[- ]?(?:9|10):? ?)?"
    forms = (
        rf"({several})(?:[ :].*)?",
        rf".*[(\[]{named}({several})[)\]][ \d]*",
        rf".* ((?=\S+-){several})",
    )
    return one, [re.compile(form) for form in forms]


def spans_of(label: str, revision: int = 10) -> Spans | None:
    """The codes that a label starts with, or ends with."""
    text = label[:1000].upper().replace("*", "").replace("†", "")
    if _REST.search(text) or _EXCEPTION.search(text):
        return None
    one, forms = _forms(revision)
    if not (found := next(filter(None, (form.fullmatch(text) for form in forms)), None)):
        return None
    ranges = [re.findall(_CODES[revision], part) for part in re.findall(one, found[1])]
    spans = [(_span(codes[0], revision)[0], _span(codes[-1], revision)[1]) for codes in ranges]
    return joined(spans) if all(first <= last for first, last in spans) else None


def speaks_of_a_rest(label: str) -> bool:
    return bool(_REST.search(label))


def without_words_of_a_rest(label: str) -> str:
    return _REST.sub("", label)


def _span(code: str, revision: int) -> tuple[int, int]:
    digits = code.replace(".", "")
    if revision == 9:
        start, digits, size = _NINTH + 100_000 * (code[0] == "E"), digits.lstrip("E"), 5
    else:
        start, digits, size = (ord(code[0]) - ord("A")) * 10_000, digits[1:].split("X")[0], 4
    return start + int(digits.ljust(size, "0")), start + int(digits.ljust(size, "9"))


def spelt(spans: Spans) -> str:
    """As `spans_of` reads them back."""
    return " ".join(_spelt(first, last) for first, last in spans)


def _spelt(first: int, last: int) -> str:
    def code(number: int) -> str:
        letter, digits = chr(ord("A") + number // 10_000), f"{number % 10_000:04}"
        if number >= _NINTH:
            letter, digits = "E" * (number >= _NINTH + 100_000), f"{number % 100_000:05}"
        return f"{letter}{digits[:-2]}.{digits[-2:]}"

    for size, spare in ((100, 3), (10, 1), (1, 0)):  # a category, a fourth character, a fifth
        if first % size == 0 and last == first + size - 1:
            return code(first)[: len(code(first)) - spare]
    return "-".join([code(first).rstrip("0").rstrip("."), code(last).rstrip("9").rstrip(".")])


def joined(spans: Iterable[tuple[int, int]]) -> Spans:
    whole: list[tuple[int, int]] = []
    for first, last in sorted(spans):
        if whole and first <= whole[-1][1] + 1:
            first, last = whole[-1][0], max(last, whole.pop()[1])
        whole.append((first, last))
    return tuple(whole)


def overlap(one: Spans, other: Spans) -> bool:
    return any(a <= d and c <= b for a, b in one for c, d in other)


def lies_within(part: Spans, whole: Spans) -> bool:
    return all(any(c <= a and b <= d for c, d in whole) for a, b in part)


def without(spans: Spans, removed: Iterable[tuple[int, int]]) -> Spans:
    rest = list(spans)
    for start, end in joined(removed):
        pieces = ((first, min(last, start - 1), max(first, end + 1), last) for first, last in rest)
        rest = [(a, b) for piece in pieces for a, b in (piece[:2], piece[2:]) if a <= b]
    return joined(rest)


def size(spans: Spans) -> int:
    return sum(last - first + 1 for first, last in spans)


def category_of(spans: Spans) -> Spans | None:
    """The three characters that the codes share, if they do."""
    if not spans or spans[0][0] < 0 or spans[0][0] // 100 != spans[-1][1] // 100:
        return None
    return ((spans[0][0] // 100 * 100, spans[0][0] // 100 * 100 + 99),)


def is_category(spans: Spans) -> bool:
    return category_of(spans) == spans


def nestings(coded: dict[str, Spans]) -> list[tuple[str, str]]:
    """Each label with each wider one that holds it."""
    found, reaching = [], list[str]()
    for label in sorted(coded, key=lambda label: (coded[label][0][0], -coded[label][-1][1])):
        spans = coded[label]
        reaching = [other for other in reaching if coded[other][-1][1] >= spans[0][0]]
        for other in reaching:
            if coded[other] == spans:
                continue
            if lies_within(spans, coded[other]):
                found.append((label, other))
            elif lies_within(coded[other], spans):
                found.append((other, label))
        reaching.append(label)
    return found


def of_revision(spans: Spans, revision: int) -> Spans:
    return tuple(span for span in spans if (span[0] >= _NINTH) == (revision == 9))


def fills(parts: Iterable[tuple[int, int]], whole: Spans) -> bool:
    """Whether the parts leave nothing of the whole, but categories that no one dies of."""
    return lies_within(whole, joined([*parts, *_not_in_use()]))


@cache
def _not_in_use() -> list[tuple[int, int]]:
    gaps = []
    for group, (codes, _) in _IN_USE.items():
        used = spans_of(codes) or ()
        first, last = groups()[group][0]
        ends = [first - 1, *(end for span in used for end in span), max(last, used[-1][1]) + 1]
        gaps += [(a + 1, b - 1) for a, b in zip(ends[::2], ends[1::2], strict=True) if b > a + 1]
    return gaps


@cache
def groups() -> dict[str, Spans]:
    """In both revisions."""
    rows = (row for row in reference_rows("ref_causes") if row["cause"] != "all")
    ninth = {cause: codes for cause, (_, codes) in _IN_USE.items()}
    ninth |= {"infectious": "001-139", "neoplasms": "140-239", "other": "280-289 580-799"}
    return {
        row["cause"]: (spans_of(row["icd10"]) or ()) + (spans_of(ninth[row["cause"]], 9) or ())
        for row in rows
    }


def group_of(spans: Spans) -> str | None:
    """The group that the codes lie in; None for a range that runs across groups."""
    touched = [cause for cause, ranges in groups().items() if overlap(spans, ranges)]
    if len(touched) == len(groups()):
        return "all"
    if len(touched) == len(groups()) - 1:  # A00-T98 and 001-999 have the injuries, by their nature
        last = _span("999", 9) if spans[0][0] >= _NINTH else _span("T98", 10)
        return "all" if spans[0][0] % _NINTH < 200 and spans[-1][1] >= last[0] else None
    return None if len(touched) > 1 else next(iter(touched), "other")


def covers(spans: Collection[tuple[int, int]], group: str) -> bool:
    """Whether the codes together are the whole group, in either revision."""
    given = _categories(spans)
    wanted = (
        _categories(spans_of(codes, revision) or ())
        for codes, revision in zip(_IN_USE[group], (10, 9), strict=True)
    )
    lacking = _categories(spans_of(_LEADING) or ()) - given
    return any(
        len(given & codes) >= _NEARLY_ALL * len(codes) and lacking.isdisjoint(codes)
        for codes in wanted
    )


def _categories(spans: Iterable[tuple[int, int]]) -> set[int]:
    return {number for first, last in spans for number in range(first // 100, last // 100 + 1)}


def is_nature_of_injury(spans: Spans) -> bool:
    """Each such death has an external cause as well."""
    return lies_within(spans, (spans_of("S00-T99") or ()) + (spans_of("800-999", 9) or ()))
