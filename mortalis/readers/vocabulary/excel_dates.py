"""Age groups that a spreadsheet took for dates: `1-4` saved as `01-abr`, `10-14` as `Oct-14`."""

import datetime
import re
from itertools import product

from mortalis.readers.vocabulary.periods import month_of
from mortalis.readers.vocabulary.text import plain

Span = tuple[int, int]  # the first age, and the one after the last
_MOST_DATES = 8


def groups_behind(label: str) -> set[Span]:
    """Each group that may have become this date."""
    if re.fullmatch(r"\d+ ?- ?\d+|\D*", label):
        return set()
    if re.fullmatch(r"[2-6]\d{4}", label):  # the date's serial number
        label = str(datetime.date(1899, 12, 30) + datetime.timedelta(int(label)))
    words = plain(re.sub(r"[ T]\d\d?:\d\d.*", "", label)).split()
    years = [int(word) % 100 for word in words if re.fullmatch(r"\d{4}", word)]
    parts = [
        int(word) if re.fullmatch(r"\d\d?", word) else month_of(word)
        for word in words
        if word != "de" and not re.fullmatch(r"\d{4}", word)
    ]
    numbers = [number for number in parts if number]
    if len(numbers) == len(parts) == 3 and not years:
        years = [numbers.pop()]
    elif len(numbers) != len(parts):
        return set()
    if len(numbers) != 2 or len(years) > 1:
        return set()
    first, last = sorted(numbers)
    pairs = [(first, last), *((last, year) for year in years if first == 1)]
    return {(start, end + 1) for start, end in pairs if start < end and start <= 12}


def restore_groups(dates: list[str], intact: set[Span]) -> dict[str, str] | None:
    """The reading in which the groups fill the gaps between the intact ones, if just one does."""
    if len(dates) > _MOST_DATES:
        return None
    readings = [spans for spans in product(*map(groups_behind, dates)) if _fits(set(spans), intact)]
    if len(readings) != 1:
        return None
    return {date: f"{a}-{end - 1}" for date, (a, end) in zip(dates, readings[0], strict=True)}


def _fits(restored: set[Span], intact: set[Span]) -> bool:
    for start, end in restored:
        others = (restored | intact) - {(start, end)}
        if any(a < end and start < b for a, b in others):
            return False
        follows = any(b == start for _, b in others) or all(a > start for a, _ in others)
        if not (follows and any(a == end for a, _ in others)):
            return False
    return True
