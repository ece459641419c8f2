"""Tables with a column for each dimension and one of values, the last, as offices publish them."""

from dataclasses import replace

import pandas as pd

from mortalis.readers.containers.grid import labels_of
from mortalis.readers.tables.births import month_column
from mortalis.readers.tables.cells import note_mid_year, read_measure_cells, refuse_without_ages
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.dimensions import as_set_by_user, whole_population, with_one_place
from mortalis.readers.tables.facts import Stated, with_stated_columns
from mortalis.readers.tables.measures import split_by_measure
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.kinds import kind_of
from mortalis.readers.vocabulary.measures import role_of
from mortalis.readers.vocabulary.text import is_total

UNNAMED = "the labels of "  # starts the name of a dimension that the file leaves unnamed


def with_named_dimensions(table: Table) -> Table:
    """Gives our names to the dimensions that have others, or none. Each name is given once."""
    header, taken = list(table.header), set(table.roles)
    for position, name in enumerate(header[:-1]):
        if name and not role_of(name):
            labels = labels_of(table.cells[position])
            kind = kind_of(labels, "" if name.startswith(UNNAMED) else name)
            if kind and kind not in taken and not (kind == "year" and "date" in taken):
                header[position] = kind
                taken.add(kind)
    return replace(table, header=header)


def narrowed(table: Table) -> Table:
    """One measure's table, with its other dimensions at their totals."""
    refuse_without_ages(table, table.header[-1])
    month = month_column(table) if table.header[-1] == "births" else None
    keys = () if month is None else (month,)
    used = {*table.roles.values(), *keys}
    for at, name in enumerate(table.header):
        if at not in used and len(labels := labels_of(table.cells[at])) == 1:
            used.add(at)
            if labels[0] and not is_total(labels[0]):
                table.source.note("partial_coverage", f"It covers only {name}: {labels[0]}.")
    return whole_population(table, used, keys)


def read_values(
    parts: list[tuple[Table, float]], whole: bool = False, usual: str | None = None
) -> list[pd.Series]:
    columns = [part.cells.iloc[:, -1].rename(part.header[-1]) for part, _ in parts]
    units = {part.header[-1]: unit for part, unit in parts}
    if len(units) < len(parts):
        table = parts[0][0]
        raise table.error(table.header_line, "gives one measure under two names. Keep one.")
    return read_numbers(parts[0][0], columns, whole, usual, units)


def read_long(table: Table, stated: Stated = Stated()) -> Rows:  # noqa: B008
    """The observations in a table with a column for each dimension, and then one of values."""
    table = with_named_dimensions(with_one_place(as_set_by_user(table)))
    table, decimal = with_stated_columns(table, stated), stated.decimal
    parts = [(narrowed(part), unit) for part, unit in split_by_measure(table)]
    rows: Rows = []
    for (part, _), values in zip(parts, read_values(parts, usual=decimal), strict=True):
        cells, values = read_measure_cells(part, values, bare_ages_are_bounds=True)
        values = values * (stated.unit or 1)
        if stated.empty_is_zero:
            values = values.fillna(0)
        if values.name == "population" and (day := stated.population_date):
            cells["date"] = pd.to_datetime(cells[["year"]].assign(month=day[0], day=day[1]))
        elif values.name == "population":
            note_mid_year(part, cells)
        rows += observed(part, cells, values)
    return rows
