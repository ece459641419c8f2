"""What a table counts, and in what unit, where its header alone does not say."""

import re
from dataclasses import replace

from mortalis.errors import InputError
from mortalis.readers.containers.grid import labels_of, rows_where
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import (
    COUNTS,
    MEASURES,
    RATES,
    ROLE_NAMES,
    in_words,
    role_of,
    split_unit,
)
from mortalis.readers.vocabulary.text import plain, spaced

_EVENTS = {"deaths", "births"}
_NOT_COUNTS = re.compile(
    r"\b(rates?|tasas?|taxa|taxes|percent\w*|porcentaj\w+|proporci\w+|proportions?|ratios?"
    r"|indice|index|esperanza|expectancy|edad media|mean age|standardi[sz]ed|estandarizad\w+)\b"
)
_OTHER_EVENTS = re.compile(
    r"\b(fetales|foetal|fetal|stillbirths|matrimonios|marriages|partos|deliveries|[ei]n?m?migra\w+"
    r"|proyecci\w+|projections?|projected|semanal\w*|weekly|crudes?|brutas?)\b"
)


def split_by_measure(table: Table, default: str | None = None) -> list[tuple[Table, float]]:
    """A table for each measure, whose last column is named for it, with the worth of its unit."""
    if "measure" not in table.header[:-1]:
        measure, unit = stated_measure(table, default)
        return [(replace(table, header=[*table.header[:-1], measure]), unit)]
    at = table.header.index("measure")
    labels = list(dict.fromkeys(labels_of(table.cells[at])))
    if unused := [label for label in labels if role_of(label) not in MEASURES]:
        table.source.note(
            "measures_unused", f"These measures are not used: {', '.join(unused)[:400]}."
        )
    if len(unused) == len(labels):
        raise table.error(
            table.header_line, "has no values of deaths, population, births or rates."
        )
    parts = []
    for label in labels:
        if (role := role_of(label)) in MEASURES:
            part = table.where(rows_where(table.cells[at], label.__eq__))
            columns = [column for i, column in enumerate(part.columns()) if i != at]
            columns[-1] = (str(role), columns[-1][1])
            parts.append((part.with_columns(columns), unit_of(table, label)))
    return parts


def unit_of(table: Table, header: str) -> float:
    """From the measure's own name, or else from a title: `per 1,000`, `in thousands`."""
    role, unit = role_of(header), split_unit(header)[1]
    stated = {split_unit(title)[1] for title in table.titles if _speaks_for(table, title, role)}
    fitting = {worth for worth in stated if (worth < 1 if role in RATES else worth > 1)}
    if unit == 1 and len(fitting) == 1:
        unit = fitting.pop()
    if unit != 1:
        table.source.note("unit_converted", f"{role} is given {in_words(unit)}, and is converted.")
    return unit


def _speaks_for(table: Table, title: str, role: str | None) -> bool:
    """Whether a title's unit is this measure's. Beside a population, deaths are seldom scaled."""
    if role in RATES:
        return True
    named = _measures_in(title) - set(RATES)
    if role in _EVENTS:
        is_alone = set(table.roles) & set(COUNTS) == {role}
        return named == {role} or (is_alone and not named)
    return not named or not named <= _EVENTS


def stated_measure(table: Table, default: str | None = None) -> tuple[str, float]:
    """What a table of one measure holds: by the settings, its titles, or its file's name."""
    constants = [
        labels[0]
        for at, name in enumerate(table.header[:-1])
        if not role_of(name) and len(labels := labels_of(table.cells[at])) == 1
    ]
    table = replace(table, titles=[*table.titles, *constants, table.source.path.stem])
    if told := table.source.options.measure:
        return told, unit_of(table, told)
    texts = [table.sheet, *table.titles[-2::-1], table.titles[-1]]  # the nearest title first
    for text in texts:
        if other := _OTHER_EVENTS.search(plain(text)):
            raise unknown_measure(table, f'"{text[:80]}" speaks of {other[0]}, which is not read')
    if rates := [text for text in texts if _NOT_COUNTS.search(plain(text))]:
        named = {measure for text in rates for measure in _measures_in(text)} & set(RATES)
        if len(named) != 1 or "cause" in table.roles:
            raise unknown_measure(table, f'"{rates[0][:80]}" speaks of rates, not of counts')
        measure = named.pop()
        return measure, unit_of(table, measure)
    default = "deaths" if "cause" in table.roles else default
    measures = (found.pop() for found in map(_measures_in, texts) if len(found) == 1)
    if not (stated := default or next(measures, None)):
        raise unknown_measure(table, "this table does not say what it counts")
    unit = max(1, *(split_unit(text)[1] for text in texts))
    return stated, unit_of(table, f"{stated} {in_words(unit)}")


def unknown_measure(table: Table, why: str) -> InputError:
    return table.error(
        table.header_line,
        f"{why}. If it holds deaths, population or births, put that word in the file's name, or"
        f' set `input: {{files: {{"{table.source.path.name}": {{measure: deaths}}}}}}`'
        " in mortalis.yml.",
    )


def _measures_in(text: str) -> set[str]:
    words = f" {split_unit(spaced(text))[0]} "
    return {role for name, role in ROLE_NAMES.items() if role in MEASURES and f" {name} " in words}
