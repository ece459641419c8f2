"""One header row, with years, sexes, ages, causes or places across it."""

import re
from collections.abc import Callable

from mortalis.readers.tables.long import read_long
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.tables.unpivot import unpivot
from mortalis.readers.vocabulary.ages import is_age
from mortalis.readers.vocabulary.causes import is_cause
from mortalis.readers.vocabulary.measures import MEASURES, in_words, role_of, split_unit
from mortalis.readers.vocabulary.periods import is_period
from mortalis.readers.vocabulary.places import level_of
from mortalis.readers.vocabulary.sexes import sex_of
from mortalis.readers.vocabulary.text import is_total, plain, spaced

NAME = "wide table"
ORDER = 80

Across = dict[int, dict[str, str]]


def read_table(table: Table) -> Rows | None:
    corner = re.fullmatch(r"(.+?) ?[\\/] ?(.+)", table.header[0])  # "Age\Year"
    if corner and role_of(corner[1]) and role_of(corner[2]):
        table = table.with_columns([(corner[1], table.cells[0]), *table.columns()[1:]])
    if not table.roles:
        return None
    if across := _compound(table):
        return read_long(unpivot(table, across))
    if set(MEASURES) & set(table.roles):
        return None
    tests: dict[str, Callable[[str], object]] = {
        "year": lambda name: is_period(re.sub(r"^[XxYy](?=\d{4}$)", "", name)),
        "age": is_age,
        "cause": is_cause,
        "geo": level_of,
    }
    for kind, test in tests.items():
        if kind not in table.roles and (across := _run_of(table, kind, test)):
            return read_long(unpivot(table, across))
    return None


def _run_of(table: Table, kind: str, test: Callable[[str], object]) -> Across:
    """The columns from the first label of a kind to the last, so that none is lost in between."""
    free = {at: name for at, name in enumerate(table.header) if not role_of(name)}
    found = [at for at, name in free.items() if not is_total(name) and test(name)]
    if len(found) < (1 if kind == "year" else 2):
        return {}
    if kind == "year":
        years = (at for at in free if found[0] <= at <= found[-1])
        return {at: {kind: re.sub(r"^[XxYy](?=\d{4}$)", "", free[at])} for at in years}
    return {at: {kind: name} for at, name in free.items() if at >= found[0] or is_total(name)}


def _compound(table: Table) -> Across:
    """Columns like `male`, `deaths_female` and `Población hombres 2020`."""
    parts = {at: found for at, name in enumerate(table.header) if (found := _parts(name))}
    kinds = {kind for found in parts.values() for kind in found}
    sexes = {found.get("sex", "total") for found in parts.values()} - {"total"}
    letters_alone = all(len(sex) == 1 for sex in sexes) and len(sexes) == 1
    if "measure" in kinds:
        parts = {at: found for at, found in parts.items() if "measure" in found}
        kinds = {kind for found in parts.values() for kind in found}
    elif not sexes or letters_alone:
        return {}
    if kinds == {"measure"} or (kinds - {"measure"}) & set(table.roles):
        return {}
    labels = {
        at: {"sex": "total", **found} if "sex" in kinds else found for at, found in parts.items()
    }
    if any(set(found) != kinds for found in labels.values()):
        cause = "some of its columns name a year, and others do not. Give each one its year."
        raise table.error(table.header_line, cause)
    return labels


def _parts(name: str) -> dict[str, str]:
    text, unit = split_unit(spaced(name))
    parts = {}
    if year := re.search(r"\b(1[5-9]|2[01])\d\d\b", text):
        parts["year"], text = year[0], text.replace(year[0], "", 1)
    words = text.split()
    for start, end in [(at, at + size) for size in (2, 1) for at in range(len(words[:8]))]:
        sex = " ".join(words[start:end])
        if sex == "m" or sex_of(sex):
            parts["sex"] = "total" if sex_of(sex) == "total" else sex
            del words[start:end]
            break
    if not words:
        return parts if "sex" in parts else {}
    if (measure := role_of(" ".join(words))) not in MEASURES or "%" in name:
        return {}
    stated = f"{measure} {in_words(unit)}"
    return {**parts, "measure": plain(stated)} if role_of(stated) else {}
