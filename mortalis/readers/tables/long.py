"""From a table with a column for each dimension to observations. Every general table ends here."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from mortalis.readers.containers.grid import constant, labels_of, rows_where
from mortalis.readers.tables.births import birth_cells, births_beside_deaths, month_column
from mortalis.readers.tables.cells import cells_for, read_cells, refuse_without_ages
from mortalis.readers.tables.classify import with_named_dimensions
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.dimensions import as_set_by_user, whole_population
from mortalis.readers.tables.dropped_rows import account_for_dropped
from mortalis.readers.tables.facts import NOTHING, Facts, Stated
from mortalis.readers.tables.life_tables import as_life_table, measures_to_read
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import VALUE, Table, quoted
from mortalis.readers.tables.values import UNNAMED
from mortalis.readers.vocabulary.lexicon import is_total, mentioned, words
from mortalis.readers.vocabulary.measures import MEASURES, RATES, is_code, measure_of, measures_in
from mortalis.readers.vocabulary.periods import has_month
from mortalis.readers.vocabulary.text import plain
from mortalis.readers.vocabulary.units import is_only_a_unit, is_plain_count, split_unit

_MOST_REMARKS = 30
_MULTIPLIERS = {"3": "in thousands", "6": "in millions"}  # SDMX's UNIT_MULT


class _Part(NamedTuple):
    """Rows that have the same measures. Its table has a column named for each."""

    table: Table
    units: dict[str, float]  # by measure
    day: tuple[int, int] | None  # of a population that has only its year
    yearly_means: list[str]  # the measures that, in a period, are those of one year


def read_long(table: Table, stated: Stated = NOTHING, usual: Stated = NOTHING) -> Rows:
    """The observations in a table that ends in a column `value`, or has one for each measure.

    `stated` is what its format or its office says of it, and `usual` what holds unless it differs.
    """
    table = as_set_by_user(with_named_dimensions(as_set_by_user(table)))
    table = replace(table, summable=stated.summable)
    split = _by_measure(_without_partial_years(table))
    measures = {measure for _, labels in split for measure in labels or ()}
    parts = [_settled(part, labels, measures, stated, usual) for part, labels in split]
    columns = [part.table.column(measure) for part in parts for measure in part.units]
    units = {measure: unit for part in parts for measure, unit in part.units.items()}
    numbers = read_numbers(table, columns, stated.whole_numbers, stated.decimal, units)
    values = {str(column.name): column for column in numbers}
    rows: Rows = []
    for part in parts:
        cells = read_cells(
            part.table, stated.single_ages, values.get("deaths") if "deaths" in part.units else None
        )
        for measure in part.units:
            rows += _observed(part, cells, values[measure], stated)
        account_for_dropped(part.table, part.units, stated.whole_numbers, stated.decimal)
    return as_life_table(table, rows)


def _observed(part: _Part, cells: pd.DataFrame, values: pd.Series, stated: Stated) -> Rows:
    table, measure = part.table, str(values.name)
    if measure == "births":
        births = birth_cells if len(part.units) == 1 else births_beside_deaths
        return observed(table, *births(table, cells, values))
    if "period_start" in cells:
        values = _over_periods(
            part, (cells["period_end"] - cells["period_start"]).fillna(1), values
        )
    is_zero = None
    if stated.empty_is_zero and measure == "deaths":
        is_zero = rows_where(table.column(measure), lambda cell: not cell)
    return observed(
        table,
        cells_for(table, cells, values, part.day),
        values,
        is_zero,
        may_hide=measure == "deaths",
    )


def _over_periods(part: _Part, years: pd.Series, values: pd.Series) -> pd.Series:
    """Deaths and exposure are those of the whole period, and a population that of a moment."""
    note, measure = part.table.source.note, str(values.name)
    if measure in part.yearly_means and (years > 1).any():
        note(
            "yearly_mean",
            f"Its {measure} are yearly means, and are multiplied by each period's years.",
        )
        return (values * years).rename(measure)
    if measure == "population" and (years > 1).any():
        note(
            "period_population",
            "A period's population is taken to be its mean. If it is the sum of the period's"
            " years, set `input: {columns: {population: exposure}}`.",
        )
    return values


def _without_partial_years(table: Table) -> Table:
    if "year" not in table.roles:
        return table
    years = table.column("year")
    if not (
        partial := [
            x for x in labels_of(years) if not x.isdigit() and mentioned("labels.partial", x)
        ]
    ):
        return table
    table.source.note(
        "partial_year",
        f"Part of a year gives no yearly rate, so this is not used: {', '.join(partial)[:200]}.",
    )
    return table.keeping(~rows_where(years, partial.__contains__), "left_out", "part of a year")


def _by_measure(table: Table) -> list[tuple[Table, dict[str, str] | None]]:
    """Each part, with the label of each of its measures; None if no column names them."""
    if table.header[-1] != VALUE:
        named = {role: table.header[at] for role, at in table.roles.items() if role in MEASURES}
        used = measures_to_read(named)
        table.note_unused([table.roles[measure] for measure in named if measure not in used])
        return [
            (
                table.without([table.roles[m] for m in named if m not in used]),
                {m: named[m] for m in used},
            )
        ]
    if "measure" not in table.header:
        return [(table, None)]
    at = table.header.index("measure")
    labels = list(dict.fromkeys(labels_of(table.cells[at])))
    found = {label: measure for label in labels if (measure := measure_of(label))}
    used = measures_to_read(set(found.values()))
    if unused := [label for label in labels if found.get(label) not in used]:
        table.source.note(
            "measures_unused", f"These measures are not used: {', '.join(unused)[:400]}."
        )
    if not used:
        raise table.error(
            table.header_line, "has no values of deaths, population, births or rates."
        )
    parts: list[tuple[Table, dict[str, str] | None]] = []
    for measure in used:
        own = [label for label in found if found[label] == measure]
        if len({plain(label).replace("qy", "qx") for label in own}) > 1 and _overlap(
            table, at, own
        ):
            raise table.error(
                table.header_line,
                f'gives {measure} both as "{own[0]}" and as "{own[1]}". Choose one in'
                f" mortalis.yml, like {table.settings(f'keep: {{measure: {quoted(own[0])}}}')}.",
            )
        part = table.where(rows_where(table.cells[at], own.__contains__)).without([at])
        parts.append((part, {measure: own[0]}))
    return parts


def _overlap(table: Table, at: int, labels: list[str]) -> bool:
    """One measure may have a label for each sex, as `Survivants` and `Survivantes` are."""
    part = table.where(rows_where(table.cells[at], labels.__contains__))
    keys = part.cells[[position for role, position in part.roles.items() if role != VALUE]]
    return len({split_unit(label)[1] for label in labels}) > 1 or len(keys.drop_duplicates()) < len(
        keys.assign(label=part.cells[at]).drop_duplicates()
    )


def _settled(
    table: Table, labels: dict[str, str] | None, measures: set[str], stated: Stated, usual: Stated
) -> _Part:
    """With a column for each fact that its texts give, and its other dimensions at their totals."""
    is_tidy = table.header[-1] != VALUE
    table = _with_remarks(_only_counts(table), is_tidy)
    facts = Facts(table, stated, usual, is_tidy)
    labels = labels or {facts.measure(): ""}
    if not is_tidy:
        table = replace(table, header=[*table.header[:-1], next(iter(labels)) or VALUE])
    has_deaths = bool(labels.keys() & {"deaths", "", *RATES})
    wanted = {"age": facts.age, "sex": facts.sex, "geo": facts.geo}
    wanted |= {"cause": facts.cause} if has_deaths else {}
    wanted |= {} if "date" in table.roles else {"year": facts.year}
    found = {role: settle() for role, settle in wanted.items() if role not in table.roles}
    if "age" not in table.roles and not found["age"] and _is_of_totals(table, labels, is_tidy):
        found["age"] = "total"
        table.source.note("ages_are_totals", "It has no ages, and is read as deaths of all ages.")
    if "age" not in table.roles and not found["age"]:
        for measure in labels:
            refuse_without_ages(table, measure or "values")
    day = (
        facts.population_date(labels["population"], "deaths" in measures)
        if "population" in labels and not _has_days(table)
        else None
    )
    if has_deaths and "births" not in measures:
        facts.check_ages()
        facts.check_whole_years()
    facts.refuse()
    columns = [(role, constant(label, table.cells.index)) for role, label in found.items() if label]
    table = table.with_columns(columns + table.columns()) if columns else table
    units = {m: facts.unit(m, label, measures - {m}) for m, label in labels.items()}
    means = [m for m in labels if m in ("deaths", "exposure") and facts.is_yearly_mean(m)]
    return _Part(narrowed(table, labels.keys() == {"births"}), units, day, means)


def _is_of_totals(table: Table, labels: dict[str, str], is_tidy: bool) -> bool:
    """One count of deaths for each place, beside other files: enough for a mortality ratio."""
    keys = [table.roles[role] for role in ("geo", "sex", "year") if role in table.roles]
    is_beside = len(table.source.beside) > 1 and not table.sheet
    is_plain = is_tidy and list(labels) == ["deaths"] and "geo" in table.roles
    return is_plain and is_beside and not table.cells.duplicated(keys).any()


def _has_days(table: Table) -> bool:
    time = [table.column(role) for role in ("date", "year") if role in table.roles]
    return bool(time) and all(map(has_month, labels_of(time[0])))


def narrowed(table: Table, by_month: bool = False) -> Table:
    """With its other dimensions at their totals."""
    month = month_column(table) if by_month else None
    keys = () if month is None else (month,)
    return whole_population(table, {*table.roles.values(), *keys}, keys)


def _only_counts(table: Table) -> Table:
    """Of a dimension such as `Number` and `%`."""
    for at in table.others[:_MOST_REMARKS]:
        labels = labels_of(table.cells[at])
        counts = [label for label in labels[:5] if is_plain_count(label)]
        if len(labels) > 1 and len(counts) == 1 and all(map(is_only_a_unit, labels)):
            table.source.note(
                "label_chosen", f'Of {", ".join(labels)}, only "{counts[0]}" is used.'
            )
            table = table.where(rows_where(table.cells[at], counts[0].__eq__))
    return table


def _with_remarks(table: Table, is_tidy: bool) -> Table:
    """A column with one label says something of the whole table, as a title does."""
    remarks, dropped = [], []
    geo = [table.roles["geo"]] if "geo" in table.roles else []
    for at in [*geo, *table.others[:_MOST_REMARKS]]:
        name, (label, *more) = table.header[at], labels_of(table.cells[at]) or [""]
        if more or (at in geo and plain(label) not in words("labels.total")):
            continue
        if plain(name).endswith("unit mult"):
            label = _MULTIPLIERS.get(label[:1], "" if label.isdigit() else label)
        if is_only_a_unit(label) or at in geo or not is_tidy:
            dropped.append(at)
        if at in dropped and label and not is_total(label):
            remarks.append(label)
            is_aside = name.startswith(UNNAMED) or is_code(name) or label[:4].isdigit()
            if not (is_aside or is_only_a_unit(label) or measures_in(label)):
                table.source.note("partial_coverage", f"It covers only {name}: {label[:100]}.")
    return replace(table.without(dropped), remarks=[*table.remarks, *remarks])
