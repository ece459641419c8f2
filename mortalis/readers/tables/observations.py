"""The one shape that every layout is read into."""

import numpy as np
import pandas as pd
import pyarrow as pa

from mortalis.readers.containers.grid import LINE_STRIDE, run_numbers
from mortalis.readers.tables.dimensions import summed_columns
from mortalis.readers.tables.empty_cells import sort_empty_cells
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import COUNTS, MEASURES

# Deaths by cause are a measure of their own, `cause_deaths`: their total may differ from the
# all-cause deaths in another file without the two being in conflict. Those of a cause
# that lies within another of the file's are `nested_deaths`, with a label and no `cause`.
OBSERVATIONS = pa.schema(
    {
        "line": pa.int32(),
        "measure": pa.string(),
        "geo": pa.string(),  # null for the dataset's own place
        "sex": pa.string(),
        "year": pa.int32(),
        "period_start": pa.float64(),  # in decimal years; null for a calendar year
        "period_end": pa.float64(),
        "date": pa.date32(),  # the day of a population; the month of monthly births
        "age": pa.int32(),
        "age_width": pa.int32(),
        "age_role": pa.string(),
        "cohort": pa.int32(),  # for a Lexis triangle
        "cause": pa.string(),
        "cause_label": pa.string(),
        "value": pa.float64(),
        "flag": pa.string(),
    }
)

# Death records give each Lexis triangle its deaths' summed time since these two days.
TIMES_OF_DEATH = ("years_since_birthday", "years_since_new_year")

# These columns land as enumerations, which DuckDB stores about twice as fast as text.
FEW_VALUES = {
    "measure": (*MEASURES, "cause_deaths", "nested_deaths", *TIMES_OF_DEATH),
    "sex": ("female", "male", "total"),
    "age_role": ("group", "total", "unknown"),
}

MODEL_TABLES = pa.schema(
    {
        "line": pa.int32(),
        "family": pa.string(),
        "sex": pa.string(),
        "level_e0": pa.float64(),
        "age": pa.int32(),
        "age_width": pa.int32(),
        "mx": pa.float64(),
        "ax": pa.float64(),  # null where the file does not tell
    }
)

BASE_TABLES = pa.schema(
    {
        "line": pa.int32(),
        "geo": pa.string(),
        "sex": pa.string(),
        "method": pa.string(),
        "base_year": pa.int32(),
        "age": pa.int32(),
        "qx": pa.float64(),
        "improvement": pa.float64(),
    }
)

# The tables that layouts may fill. Each lands in the schema `landing`, with `dataset` and `file`.
SHAPES = {
    "observations": OBSERVATIONS,
    "model_tables": MODEL_TABLES,
    "base_tables": BASE_TABLES,
    "boundaries": pa.schema(
        {
            "feature": pa.int32(),
            "names": pa.list_(pa.struct({"property": pa.string(), "geo": pa.string()})),
            "polygons": pa.string(),  # the coordinates of each, as JSON, between commas
        }
    ),
}

# Rows for a shape, by the shape's name. A column that is left out is null.
Rows = list[tuple[str, pd.DataFrame]]


def observed(
    table: Table,
    cells: pd.DataFrame,
    values: pd.Series,
    said_zero: np.ndarray | None = None,
    may_hide: bool = False,
) -> Rows:
    """The observations of the measure that `values` is named for. `cells` says where each lies.

    `said_zero` marks the empty cells by which the table's office means none. If the table
    `may_hide` deaths, those keep their rows, with no value: an age with no row may have had none.
    """
    measure = str(values.name)
    rows = cells.assign(value=values.to_numpy(), line=cells.index % LINE_STRIDE)
    if said_zero is not None:
        rows["said_zero"] = said_zero
    if "age_role" in rows and (is_aside := rows["age_role"] == "aside").any():
        rows = rows[~is_aside]
    if summed := summed_columns(table):
        rows = _summed(table, rows, measure, summed)
    if "cause" in rows:
        if measure == "deaths" and (rows["cause"].dropna() != "all").any():
            rows, measure = rows[rows["cause_label"].notna()], "cause_deaths"
        else:
            rows = _of_all_causes(table, rows[rows["cause"].notna()], measure)
    rows = _with_empty_cells_settled(table, rows, str(values.name), may_hide)
    if (rows["sex"] == "unknown").any():
        rows = _with_unknown_sex_in_total(table, rows, str(values.name))
    if "cause" in rows and (is_nested := rows["cause"].isna()).any():
        parts = {measure: rows[~is_nested], "nested_deaths": rows[is_nested]}
        return [("observations", part.assign(measure=name)) for name, part in parts.items()]
    return [("observations", rows.assign(measure=measure))]


def _of_all_causes(table: Table, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A population is repeated for each cause; a rate by cause is of no use alone."""
    is_total = rows["cause"] == "all"
    if measure not in COUNTS and not is_total.all():
        table.source.note(
            "measures_unused", f"{measure} by cause is not used; deaths by cause are."
        )
        rows = rows[is_total]
    rows = rows.drop(columns=["cause", "cause_label"])
    return rows.drop_duplicates([name for name in rows if name != "line"])


def _with_empty_cells_settled(
    table: Table, rows: pd.DataFrame, measure: str, may_hide: bool
) -> pd.DataFrame:
    hidden = np.zeros(len(rows), dtype=bool)
    if measure in COUNTS:
        said_zero = rows["said_zero"].to_numpy() if "said_zero" in rows else None
        zeros, hidden = sort_empty_cells(rows, said_zero)
        if zeros.any():
            why = (
                "the other ages add up to the total"
                if said_zero is None
                else "its office leaves them so"
            )
            table.source.note(
                "empty_as_zero",
                f"{zeros.sum():,} empty cells of {measure} are read as zero, as {why}; the first"
                f" is on line {rows['line'][zeros].min()}.",
            )
            rows = rows.assign(value=rows["value"].mask(zeros, 0))
    if (missing := rows["value"].isna()).any():
        table.source.note(
            "missing_cells",
            f"{missing.sum():,} cells of {measure} are empty or marked as missing, the first on"
            f" line {rows['line'][missing].min()}.",
        )
        rows = rows[~missing | (hidden & may_hide)]
    return rows


def _with_unknown_sex_in_total(table: Table, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Where both sexes are given and their total is not, it is worked out here."""
    is_unknown = rows["sex"] == "unknown"
    if measure not in COUNTS or not (rows["value"][is_unknown] > 0).any():
        return rows[~is_unknown]
    table.source.note(
        "sex_unknown",
        f"{measure.capitalize()} of unknown sex count in the total of both sexes, and in neither.",
    )
    series = run_numbers(
        [rows[name] for name in ("geo", "year", "date") if name in rows], rows.index
    )
    has = {
        sex: np.isin(series, series[rows["sex"] == sex])
        for sex in ("female", "male", "total", "unknown")
    }
    parts = rows[has["female"] & has["male"] & has["unknown"] & ~has["total"]]
    parts = parts[parts["value"].notna() | (parts["sex"] != "unknown")]
    return pd.concat([rows[~is_unknown], _added_up(parts.assign(sex="total"))], ignore_index=True)


def _summed(table: Table, rows: pd.DataFrame, measure: str, over: list[str]) -> pd.DataFrame:
    if measure not in COUNTS:
        raise table.error(table.header_line, f"{measure} cannot be added up over {over[0]}.")
    table.source.note("rows_summed", f"Its rows are added up over {', '.join(over)}.")
    if "said_zero" in rows:
        rows = rows.assign(value=rows["value"].mask(rows["said_zero"], 0))
    return _added_up(rows)


def _added_up(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of one cell."""
    keys = [name for name in rows if name not in ("line", "value", "flag", "is_bound", "said_zero")]
    cells = rows.groupby(keys, observed=True, dropna=False, sort=False)
    sums = cells["value"].sum(skipna=False).to_frame().assign(line=cells["line"].min())
    if "flag" in rows:
        sums["flag"] = cells["flag"].first()
    return sums.reset_index()


def to_arrow(shape: str, rows: pd.DataFrame) -> pa.Table:
    schema = SHAPES[shape]
    columns = [
        pa.array(rows[field.name], from_pandas=True).cast(field.type)
        if field.name in rows
        else pa.nulls(len(rows), field.type)
        for field in schema
    ]
    return pa.table(columns, schema=schema)
