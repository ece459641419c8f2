"""Years and dates."""

import datetime
import re
from typing import NamedTuple

from mortalis.readers.vocabulary.text import Unreadable, plain, vocabulary

_MONTHS = vocabulary(
    {
        "1": "january|jan|enero|ene|gener|gen",
        "2": "february|feb|febrero|febrer",
        "3": "march|mar|marzo|març",
        "4": "april|apr|abril|abr",
        "5": "may|mayo|maig",
        "6": "june|jun|junio|juny",
        "7": "july|jul|julio|juliol",
        "8": "august|aug|agosto|ago|agost",
        "9": "september|sep|sept|septiembre|setembre|set",
        "10": "october|oct|octubre",
        "11": "november|nov|noviembre|novembre",
        "12": "december|dec|diciembre|dic|desembre|des",
    }
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.mM](\d{1,2})(?:[-/.](\d{1,2}))?")
_YEAR_LAST = re.compile(r"(?:(\d{1,2})[-/.])?(\d{1,2})[-/.](\d{4})")
# A time of day, or the mark of a footnote or of a provisional year.
_TIME = re.compile(r"[ Tt]\d{1,2}:\d\d.*|\s*(\*+|\(\w\))$")
WEEK = re.compile(r"\d{4}[- ]?(W|SM?)\d\d?", re.IGNORECASE)
NOT_BY_WEEK = "this table is weekly, and weeks do not add up to calendar years."


class Day(NamedTuple):
    year: int
    month: int = 0  # 0 where the label does not say
    day: int = 0


def parse_year(label: str) -> int:
    if WEEK.fullmatch(label):
        raise Unreadable(f"{NOT_BY_WEEK} Use a yearly table.")
    label = re.sub(r"^([12])[., ](\d{3})$", r"\1\2", label)  # formatted as a count
    if not (found := re.fullmatch(r"(1[5-9]\d\d|2[0-4]\d\d)([.,]0+)?", label)):
        raise Unreadable("that is not a year. Write one calendar year, with four digits.")
    return int(found[1])


def is_period(label: str) -> bool:
    """A year, a month, a day or a week, even one that cannot be used."""
    try:
        return bool(WEEK.fullmatch(label) or _parse_day(label, day_first=True))
    except Unreadable:
        return bool(_YEAR_LAST.fullmatch(label))


def month_of(label: str) -> int | None:
    """From `3`, `M03`, `marzo` or `Mar`."""
    number = re.fullmatch(r"m?0?([1-9]|1[0-2])", plain(label))
    return int(number[1] if number else _MONTHS.get(plain(label), 0)) or None


def _parse_day(label: str, day_first: bool | None) -> Day:
    text = _TIME.sub("", label)
    if re.fullmatch(r"\d[., ]?\d{3}([.,]0+)?|\d{4} ?[-–] ?\d{4}", text) or WEEK.fullmatch(text):
        return Day(parse_year(text))
    parts: tuple[str | None, ...]
    if found := _YEAR_FIRST.fullmatch(text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        parts = found.groups()
    elif found := _YEAR_LAST.fullmatch(text):
        first, second, year = found.groups()
        if first and day_first is None and int(first) != int(second):
            raise Unreadable(
                "the day may come before or after the month. Say which in mortalis.yml:"
                " `input: {date_order: dmy}` or `input: {date_order: mdy}`."
            )
        parts = (year, first, second) if first and day_first is False else (year, second, first)
    else:
        parts = _in_words(text)
    day = Day(parse_year(parts[0] or ""), int(parts[1] or 0), int(parts[2] or 0))
    try:
        datetime.date(day.year, day.month, day.day if parts[2] else 1)
    except (ValueError, OverflowError):
        raise Unreadable("there is no such day.") from None
    return day


def _in_words(text: str) -> tuple[str, str, str | None]:
    words = re.findall(r"\d{1,8}|[a-z]+", plain(text))
    months = [_MONTHS[word] for word in words if word.isalpha() and word in _MONTHS]
    numbers = sorted((word for word in words if word.isdigit()), key=len)
    if len(months) != 1 or len(numbers) not in (1, 2) or len(numbers[-1]) != 4:
        raise Unreadable("that is not a date. Write it like 2006-03-31.")
    return numbers[-1], months[0], numbers[0] if len(numbers) == 2 else None
