"""Our own layout: a column for each dimension and for each measure."""

import pandas as pd

from mortalis.readers.tables.births import birth_cells, month_column
from mortalis.readers.tables.cells import (
    for_triangles,
    note_mid_year,
    read_cells,
    refuse_without_ages,
)
from mortalis.readers.tables.columns.numbers import read_numbers
from mortalis.readers.tables.dimensions import summed_columns, whole_population
from mortalis.readers.tables.measures import unit_of
from mortalis.readers.tables.observations import Rows, observed
from mortalis.readers.tables.table import Table
from mortalis.readers.tables.triangles import with_cohorts
from mortalis.readers.vocabulary.measures import MEASURES

NAME = "tidy table"
ORDER = 90


def read_table(table: Table) -> Rows | None:
    measures = [measure for measure in MEASURES if measure in table.roles]
    if not measures:
        return None
    only_births = measures == ["births"]
    month = month_column(table) if only_births else None
    keys = () if month is None else (month,)
    table = whole_population(table, {*table.roles.values(), *keys}, keys)
    for measure in measures:
        refuse_without_ages(table, measure)
    cells = read_cells(table, bare_ages_are_bounds=True)
    if "cohort" in table.roles and "age" in table.roles:
        cells = with_cohorts(table, cells)
    if "population" in measures:
        note_mid_year(table, cells)
    units = {measure: unit_of(table, table.header[table.roles[measure]]) for measure in measures}
    rows: Rows = []
    for values in read_numbers(table, [table.column(name) for name in measures], units=units):
        if only_births:
            rows += observed(table, *birth_cells(table, cells, values))
        elif values.name == "births":  # the year's births, on one of its rows or on all
            rows += observed(
                table, cells.filter(["geo", "sex", "year"]).assign(age_role="total"), values
            )
        else:
            _refuse_records(table, cells, values)
            rows += observed(table, for_triangles(table, cells, str(values.name)), values)
    return rows


def _refuse_records(table: Table, cells: pd.DataFrame, values: pd.Series) -> None:
    """Rows that are alike are counted once, which is wrong if each is a person."""
    if values.name != "deaths" or not (values == 1).all() or summed_columns(table):
        return
    if (again := cells.duplicated()).any():
        raise table.error(
            int(again.idxmax()),
            "repeats an earlier row, and every row has 1 death. If each row is a person, add them"
            " up by age, or give birth_date and death_date.",
        )
