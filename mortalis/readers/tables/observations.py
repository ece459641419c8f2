"""The one shape that every layout is read into."""

import pandas as pd
import pyarrow as pa

from mortalis.readers.containers.grid import LINE_STRIDE
from mortalis.readers.tables.dimensions import summed_columns
from mortalis.readers.tables.empty_cells import proven_zeros
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import RATES

# Deaths by cause are a measure of their own, `cause_deaths`: their total may differ from the
# all-cause deaths in another file without the two being in conflict.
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
        "age_role": pa.string(),  # group, total or unknown
        "cohort": pa.int32(),  # for a Lexis triangle
        "cause": pa.string(),
        "cause_label": pa.string(),
        "value": pa.float64(),
        "flag": pa.string(),
    }
)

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


def observed(table: Table, cells: pd.DataFrame, values: pd.Series) -> Rows:
    """The observations of the measure that `values` is named for. `cells` says where each lies."""
    measure = str(values.name)
    rows = cells.assign(value=values.to_numpy(), line=cells.index % LINE_STRIDE)
    if summed := summed_columns(table):
        rows = _summed(table, rows, measure, summed)
    if "cause" in rows:
        rows = rows[rows["cause"].notna()]
        if measure == "deaths" and (rows["cause"] != "all").any():
            measure = "cause_deaths"
        else:  # a population is repeated for each cause; a rate by cause is of no use alone
            is_total = rows["cause"] == "all"
            if measure in RATES and not is_total.all():
                table.source.note(
                    "measures_unused", f"{measure} by cause is not used; deaths by cause are."
                )
                rows = rows[is_total]
            rows = rows.drop(columns=["cause", "cause_label"])
            rows = rows.drop_duplicates([name for name in rows if name != "line"])
    if measure not in RATES and (zeros := proven_zeros(rows)).any():
        table.source.note(
            "empty_as_zero",
            f"{zeros.sum():,} empty cells of {values.name} are read as zero, as the other ages add"
            f" up to the total; the first is on line {rows['line'][zeros].min()}.",
        )
        rows = rows.assign(value=rows["value"].mask(zeros, 0))
    if (missing := rows["value"].isna()).any():
        table.source.note(
            "missing_cells",
            f"{missing.sum():,} cells of {values.name} are empty or marked as missing,"
            f" the first on line {rows['line'][missing].min()}.",
        )
        rows = rows[~missing]
    return [("observations", rows.assign(measure=measure))]


def _summed(table: Table, rows: pd.DataFrame, measure: str, over: list[str]) -> pd.DataFrame:
    if measure in RATES:
        raise table.error(table.header_line, f"{measure} cannot be added up over {over[0]}.")
    table.source.note(
        "rows_summed", f"As the settings ask, its rows are added up over {', '.join(over)}."
    )
    keys = [name for name in rows if name not in ("line", "value", "flag")]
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
