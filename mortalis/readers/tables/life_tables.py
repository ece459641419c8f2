"""What is special about a published life table."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import run_numbers
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import COUNTS, FUNCTIONS, MEASURES, RATES

_FEW_SURVIVE = 0.4  # a q that real populations reach at about 100
_SERIES = ("geo", "sex", "year")


def measures_to_read(named: Collection[str]) -> list[str]:
    unused: set[str] = set()
    if "lx" in named and not {"population", "exposure"} & set(named):
        unused = {"deaths"}  # they are the table's own d, out of its radix
    elif set(named) & set(COUNTS) and not {"lx", "qx"} & set(named):
        unused = set(FUNCTIONS)  # an indicator beside the counts, and no table
    return [measure for measure in MEASURES if measure in named and measure not in unused]


def as_life_table(table: Table, rows: Rows) -> Rows:
    """The last age is open where all die in it, and not otherwise; and a is in years."""
    frames = {str(frame["measure"].iloc[0]): frame for _, frame in rows if len(frame)}
    if "ax" in frames:
        frames["ax"] = _in_years(table, frames["ax"])
    if "qx" in frames:
        functions = [frames.pop(measure) for measure in (*RATES, *FUNCTIONS) if measure in frames]
        frames["qx"] = _with_last_groups(pd.concat(functions, ignore_index=True))
    return [("observations", frame) for frame in frames.values()]


def _with_last_groups(rows: pd.DataFrame) -> pd.DataFrame:
    """A bare last age with q below 1 is a group like the one before it.

    With a q of 1 it is open; but at an age that few reach, it is an actuary's last year of life.
    """
    tables = run_numbers([rows[name] for name in _SERIES if name in rows], rows.index)
    age, is_q = rows["age"].to_numpy(float), (rows["measure"] == "qx").to_numpy()

    def greatest(values: np.ndarray, where: np.ndarray) -> np.ndarray:
        found = np.full(tables.max() + 1, np.nan)
        np.fmax.at(found, tables[where], values[where])
        return found[tables]

    last = greatest(age, is_q)
    is_last, step = age == last, np.nan_to_num(last - greatest(age, is_q & (age < last)), nan=1)
    q, widths = greatest(rows["value"].to_numpy(), is_q & is_last), rows["age_width"].to_numpy()
    is_closed = is_last & rows["is_bound"].to_numpy() & np.isnan(widths) & (q < 1)
    q_before = greatest(rows["value"].to_numpy(), is_q & (age == last - 1))
    is_written_open = np.isnan(widths) & ~rows["is_bound"].to_numpy()
    is_end = is_q & (step == 1) & ~is_written_open & ((last >= 100) | (q_before >= _FEW_SURVIVE))
    tells_more = rows["measure"].isin(["mx", "ax", "ex"]).to_numpy() & is_last
    return rows.assign(
        age_width=np.select([is_closed, is_last & (q == 1)], [step, np.nan], widths),
        is_end_of_life=is_end & is_last & (q == 1) & np.isnan(greatest(age, tells_more)),
    )


def _in_years(table: Table, a: pd.DataFrame) -> pd.DataFrame:
    """Some give a as a share of the group's width, after Chiang."""
    wide = a["value"][a["age_width"] >= 4]
    if len(wide) < 5 or (wide > 1).any():
        return a
    table.source.note(
        "unit_converted", "ax is given as a share of each age group, and is converted."
    )
    return a.assign(value=a["value"] * a["age_width"].fillna(1))
