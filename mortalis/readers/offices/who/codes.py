"""The WHO's own codes for countries, sexes and causes."""

import csv
import re
from functools import cache
from pathlib import Path

from mortalis.readers.vocabulary.places import place_code
from mortalis.readers.vocabulary.text import Unreadable

DETAILED_LISTS = {"103", "104", "10M"}

_SEXES = {"1": "male", "2": "female", "9": "unknown", "M": "male", "F": "female"}


def _rows(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _countries() -> dict[str, str]:
    return {row["code"]: row["geo"] for row in _rows("countries.csv")}


@cache
def _causes() -> dict[tuple[str, str], str]:
    rows = _rows("causes.csv")
    return {(name, row["code"]): row["icd"] for row in rows for name in row["lists"].split()}


def country(code: str) -> str:
    if not re.fullmatch("[0-9]{4}", code):
        raise Unreadable("the WHO's code for a country has four digits.")
    return place_code(_countries().get(code, f"WHO {code}"))


def part_of_country(code: str) -> str | None:
    return None if code in ("", ".", "NA") else code.removesuffix(".0")


def sex(code: str) -> str:
    if code not in _SEXES:
        raise Unreadable("the WHO's sexes are 1, 2 and 9.")
    return _SEXES[code]


def cause(list_name: str, code: str) -> str | None:
    """As ICD codes, or `all`; None for an entry of a short list that lies within another."""
    if list_name not in DETAILED_LISTS:
        return _causes().get((list_name, code))
    if code in ("AAA", "1000"):
        return "all"
    return code if code.startswith("U") else code[:3]  # U07.1 is COVID-19, and U07.0 is not


def finer_cause(list_name: str, code: str) -> str | None:
    """A code of four characters, within the category that `cause` gives."""
    is_finer = list_name in DETAILED_LISTS and re.fullmatch(r"[A-TV-Z]\d{3}", code)
    return code if is_finer else None


def has_chapters(list_name: str) -> bool:
    return any(name == list_name and icd != "all" for (name, _), icd in _causes().items())
