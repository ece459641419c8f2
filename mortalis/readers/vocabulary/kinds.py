"""Tells what a dimension is, where its name is missing or is not one of ours."""

import re
from collections.abc import Callable

from mortalis.readers.vocabulary.ages import is_age
from mortalis.readers.vocabulary.causes import is_cause
from mortalis.readers.vocabulary.excel_dates import groups_behind
from mortalis.readers.vocabulary.measures import MEASURES, role_of
from mortalis.readers.vocabulary.periods import is_period, month_of
from mortalis.readers.vocabulary.places import level_of
from mortalis.readers.vocabulary.sexes import sex_of
from mortalis.readers.vocabulary.text import is_total, plain

# A country of birth is not where people live, nor a year of birth when they died.
_OF_ORIGIN = re.compile(r"\b(nacimiento|naixement|birth|nacionali\w+|nationality|citizen\w*)\b")
_IN_NAME = {
    "age": re.compile(r"\b(edad|edades|edat|age|ages)\b"),
    "sex": re.compile(r"\b(sexo|sexe|sex)\b"),
    "cause": re.compile(r"\b(causas?|causes?)\b"),
    "geo": re.compile(r"\b(provinc\w+|comunidad\w*|communit\w+|municip\w+|islas?|islands?)\b"),
}


def kind_of(labels: list[str], name: str = "") -> str | None:
    """`sex`, `year`, `age`, `cause`, `geo`, `month` or `measure`."""
    if _OF_ORIGIN.search(plain(name)):
        return None
    named = [kind for kind, words in _IN_NAME.items() if words.search(plain(name))]
    if len(named) == 1:
        return named[0]
    parts = [label for label in labels if label and not is_total(label)]
    if not parts:
        return None

    def share(test: Callable[[str], object]) -> float:
        return sum(bool(test(label)) for label in parts[:500]) / len(parts[:500])

    are_numbers = share(str.isdigit) == 1
    if share(lambda label: role_of(label) in MEASURES):
        return "measure"
    if share(lambda label: sex_of(label) or plain(label) == "m") == 1:
        return "sex" if not name or share(lambda label: len(label) > 1) else None
    if all(map(is_period, labels[:500])):
        return "year"
    if share(is_age) > 0.4 and share(lambda label: is_age(label) or groups_behind(label)) > 0.7:
        return None if name and are_numbers else "age"
    if share(month_of) > 0.9 and not are_numbers:
        return "month"
    if share(is_cause) > 0.5:
        return "cause"
    levels = set(map(level_of, parts[:500]))
    is_local = bool(levels & {"region", "province"})
    return "geo" if share(level_of) > 0.5 or (is_local and not name) else None
