"""The deaths and the people of each place, on ages that all share, to compare places by."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mortalis.readers.tables.sums import Counts

_CELL = ["geo", "measure", "sex", "age", "age_width", "cohort"]
_COUNTS = ["population", "exposure", "deaths", "cause_deaths"]
_LARGE = 100_000  # rows


def sample_of(rows: pa.Table) -> pa.Table:
    """Of a large file, one year is enough to show how its places compare."""
    is_count = pc.field("measure").isin(_COUNTS) & (pc.field("age_role") == "group")
    is_of_all = pc.field("cause_label").is_null() | (pc.field("cause_label") == "all")
    rows = rows.select([*_CELL, "year", "date", "value", "age_role", "cause_label"])
    rows = rows.filter(is_count & is_of_all).drop_columns(["age_role", "cause_label"])
    return _fullest(rows) if len(rows) > _LARGE else rows


def _fullest(rows: pa.Table) -> pa.Table:
    """For each measure, the year or the day that has the most places."""
    days = rows.group_by(["measure", "year", "date"]).aggregate([("geo", "count_distinct")])
    days = days.sort_by([(name, "ascending") for name in ("geo_count_distinct", "year", "date")])
    is_wanted = pc.scalar(False)
    for day in {day["measure"]: day for day in days.to_pylist()}.values():
        is_then = (
            pc.field("date") == day["date"] if day["date"] else pc.field("year") == day["year"]
        )
        is_wanted |= (pc.field("measure") == day["measure"]) & is_then
    return rows.filter(is_wanted)


def counts_of(samples: Sequence[pa.Table], places: Sequence[str]) -> Counts:
    blocks, measures = [np.zeros((len(places), 0))], list[int]()
    if samples:
        rows = pa.concat_tables(samples).filter(pc.field("geo").isin(list(places)))
        for number, (_, own) in enumerate(_fullest(rows).to_pandas().groupby("measure")):
            blocks.append(_by_band(own).reindex(places, fill_value=0).to_numpy(float))
            measures += [number] * blocks[-1].shape[1]
    return Counts(np.hstack(blocks), np.array(measures))


def sizes_of(counts: Counts) -> np.ndarray:
    """In the measure that most places have; people rather than deaths."""
    sums = [
        np.nansum(counts.values[:, counts.measures == m], axis=1)
        for m in np.unique(counts.measures)
    ]
    return max(
        sums,
        key=lambda own: (np.count_nonzero(own), own.sum()),
        default=np.zeros(len(counts.values)),
    )


def _by_band(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.drop_duplicates(_CELL)
    rows = rows.assign(end=(rows["age"] + rows["age_width"]).fillna(999))
    starts, ends = rows[["age", "end"]].drop_duplicates().to_numpy(float).T
    for age, end in zip(starts, ends, strict=True):
        if ((starts >= age) & (ends <= end)).sum() > 1:  # a place with its parts does not need it
            is_it = (rows["age"] == age) & (rows["end"] == end)
            is_part = (rows["age"] >= age) & (rows["end"] <= end) & ~is_it
            rows = rows[~(is_it & rows["geo"].isin(rows["geo"][is_part]))]
    starts, ends = rows[["age", "end"]].drop_duplicates().to_numpy(float).T
    bounds = np.unique([age for age in starts if not ((starts < age) & (age < ends)).any()])
    bands = np.searchsorted(bounds, rows["age"].to_numpy(float), side="right")
    by_sex = rows.assign(band=bands).groupby(["geo", "band", "sex"])["value"].sum(skipna=False)
    sexes = by_sex.unstack("sex", fill_value=0).reindex(
        columns=["female", "male", "total"], fill_value=0
    )
    has_total = sexes.index.get_level_values("geo").isin(rows["geo"][rows["sex"] == "total"])
    both = sexes["total"].where(has_total, sexes["female"] + sexes["male"])
    return both.unstack("band", fill_value=0)
