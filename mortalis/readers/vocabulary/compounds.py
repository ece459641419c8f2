"""Labels that say several things at once: `deaths_female`, `Total 1998`, `qx1991`, `Men 0-4`."""

import re
from typing import NamedTuple

from mortalis.readers.vocabulary.measures import measure_of
from mortalis.readers.vocabulary.periods import day_in, is_period, periods_in
from mortalis.readers.vocabulary.sexes import is_sex, sex_of
from mortalis.readers.vocabulary.text import plain, remembered, spaced, unmarked
from mortalis.readers.vocabulary.units import is_only_a_unit

_LONGEST = 160


class Parts(NamedTuple):
    """Each as the label writes it, or empty."""

    measure: str = ""
    sex: str = ""
    year: str = ""
    rest: str = ""

    @property
    def known(self) -> bool:
        return bool(self.measure or self.sex or self.year)


@remembered
def parts_of(label: str) -> Parts:
    if len(label) > _LONGEST:
        return Parts(rest=label)
    unit = re.fullmatch(r"(.+?) ?\(([^()]+)\)", label)  # `Males (%)`
    name, rest = (unit[1], unit[2]) if unit and is_only_a_unit(unit[2]) else (label, "")
    if is_sex(name := unmarked(name)):
        return Parts(sex="total" if sex_of(name) == "total" else name, rest=rest)
    text, year = spaced(label), ""
    if len(years := periods_in(text)) == 1:
        rest = text.replace(years[0], " ").replace("_", " ").strip(" ,.-:")
        if is_period(label) and not measure_of(rest) and not _with_sex(rest)[0]:
            return Parts(year=label)
        text, year = rest, years[0]
    elif is_period(label):
        return Parts(year=label)
    if measure_of(text if year else label):
        return Parts(measure=text if year else label, year=year)
    sex, rest = _with_sex(text)
    if measure_of(rest):
        return Parts(rest, sex, year)
    if year and day_in(text):
        return Parts(rest=label)
    if sex and len(sex) == 1 and rest:  # a stray letter, as in `Hepatitis D`
        sex, rest = "", text
    return Parts("", sex, year, rest) if sex or year else Parts(rest=label)


def _with_sex(text: str) -> tuple[str, str]:
    """The words for a sex, and the rest. `Total` alone may be of anything."""
    tokens = re.split(r"[\s_'’]+|(?<=[^\W\d])[.,](?=[^\W\d])", text.strip())
    for size in (3, 2, 1):
        # A letter comes last, since the d of `Nombre d'hommes` is one.
        for at in sorted(range(min(len(tokens) - size + 1, 12)), key=lambda i: len(tokens[i]) == 1):
            sex = " ".join(tokens[at : at + size]).strip(",:()")
            is_whole = plain(sex) == sex.casefold() or not sex.isascii()
            if is_whole and is_sex(sex) and (size > 1 or sex_of(sex) != "total"):
                rest = " ".join(tokens[:at] + tokens[at + size :]).strip(" ,:-")
                return "total" if sex_of(sex) == "total" else sex, rest
    return "", text
