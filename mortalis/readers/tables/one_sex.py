"""Causes that only one sex dies of."""

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import run_numbers
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.cause_names import only_sex


def with_causes_of_one_sex(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Where both sexes together have rows, but none for such a cause, they take that sex's."""
    is_total = (rows["sex"] == "total").to_numpy()
    if is_total.all() or not is_total.any():
        return rows
    labels = rows["cause_label"].astype(object)
    sexes = {
        label: only_sex(table.source.legend[label]) for label in labels.unique() if label != "all"
    }
    is_of_one = (labels.map(sexes) == rows["sex"].astype(object)).to_numpy()
    if not is_of_one.any():
        return rows
    place = run_numbers([rows[name] for name in ("geo", "year") if name in rows], rows.index)
    cause = run_numbers([pd.Series(place, rows.index), labels], rows.index)
    has_causes = np.isin(place, place[is_total & (labels != "all")])
    lacking = rows[is_of_one & has_causes & ~np.isin(cause, cause[is_total])]
    if lacking.empty:
        return rows
    return pd.concat([rows, lacking.assign(sex="total", is_derived=True)], ignore_index=True)
