"""Age labels."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from mortalis.readers.vocabulary.text import Unreadable, plain, unaccented, vocabulary
from mortalis.settings.section import OLDEST_AGE


class AgeGroup(NamedTuple):
    age: int | None
    width: int | None  # None for the open group
    role: str = "group"  # or `total`, `unknown`; or `bound`, whose width the next age gives


_NOT_GROUPS = vocabulary(
    {
        "total": "tot|all|all ages|todas las edades|todas|totes les edats|total edades|totes|todos",
        "unknown": "unk|not stated|no consta|desconocida|desconocido|desconeguda|sin especificar"
        "|edad desconocida|unknown age|age unknown|not specified|no especificada",
    }
)
_UNITS = re.compile(r"\b(years?|yrs?|old|anos?|anys?|de edad|of age|from|de|d'|aged?)\b")
_FORMS: dict[str, Callable[..., AgeGroup]] = {
    r"(\d+)(?:[.,]0+)?": lambda age: AgeGroup(age, 1, "bound"),
    r"y(\d+)": lambda age: AgeGroup(age, 1),
    r"y?(\d+) ?(?:[-‐‑–—−_]|to|a) ?(\d+)": lambda first, last: AgeGroup(first, last - first + 1),
    r"(\d+) ?(?:\+|(?:and|or|y|o|i) (?:over|older|more|above|up|mas|mes)|plus)": lambda a: AgeGroup(
        a, None
    ),
    r"(\d+) (?:and|or|y|o|i) (?:under|less|younger|menos|menys)": lambda n: AgeGroup(0, n + 1),
    r"\[(\d+) ?[,;-] ?(\d+)[)\[]": lambda first, end: AgeGroup(first, end - first),
    r"\[(\d+) ?[,;] ?(?:inf|∞)[)\[\]]": lambda age: AgeGroup(age, None),
    r"(?:y_ge|>=|≥) ?(\d+)": lambda age: AgeGroup(age, None),
    r"(?:y_lt|<|under|less than|menos|menor|menores|menys|menors|below) ?(\d+)": lambda n: AgeGroup(
        0, n
    ),
}


@lru_cache(maxsize=4096)
def parse_age(label: str) -> AgeGroup:
    if role := _NOT_GROUPS.get(plain(label)):
        return AgeGroup(None, None, role)
    text = re.sub(r"\b(un|one)\b", "1", unaccented(label.strip("'=\"").replace("’", "'")))
    bare = " ".join(_UNITS.sub(" ", text).split())
    for form, make in _FORMS.items():
        if found := re.fullmatch(form, bare):
            if any(len(number) > 3 or int(number) > OLDEST_AGE for number in found.groups()):
                raise Unreadable(f"ages run from 0 to {OLDEST_AGE}.")
            group = make(*map(int, found.groups()))
            if group.width is not None and group.width < 1:
                raise Unreadable("a group cannot end before it starts.")
            # "7 years" is one year of age; only a number alone may stand for a wider group.
            return group._replace(role="group") if bare != text else group
    raise Unreadable("that is not an age. Write it like 7, 1-4 or 85+.")


def is_age(label: str) -> bool:
    try:
        return bool(parse_age(label))
    except Unreadable:
        return False
