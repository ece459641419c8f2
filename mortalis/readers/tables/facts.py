"""What a table is of, where no column says."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import as_column
from mortalis.readers.tables.table import Table


@dataclass(frozen=True)
class Stated:
    """What a format or an office knows of a table. Its columns and the settings outrank it."""

    measure: str | None = None
    geo: str | None = None
    sex: str | None = None
    year: str | None = None  # or a period, such as 2018-2020
    cause: str | None = None
    unit: float | None = None  # the worth of one: 1000 for thousands, 0.001 for per 1,000
    population_date: tuple[int, int] | None = None  # the month and the day
    decimal: str | None = None  # its usual decimal mark
    summable: tuple[str, ...] = ()  # dimensions whose labels add up to the whole
    empty_is_zero: bool = False


def with_stated_columns(table: Table, stated: Stated) -> Table:
    columns = table.columns()
    everywhere = np.zeros(len(table.cells), dtype=int)
    for role in ("geo", "sex", "year", "cause"):
        if (label := getattr(stated, role)) and role not in table.roles:
            columns.insert(0, (role, pd.Series(as_column([label], everywhere))))
    options = table.source.options
    table.source.options = options.model_copy(
        update={
            "measure": options.measure or stated.measure,
            "sum_over": (*options.sum_over, *stated.summable),
        }
    )
    return table.with_columns(columns)
