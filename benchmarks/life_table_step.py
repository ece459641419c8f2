"""The kernel macro against `lifetables`, each from the same rates in memory to whole tables."""

from pathlib import Path

import duckdb
import jinja2
import numpy as np
import pandas as pd
import polars as pl
from lifetables import create_life_table

from benchmarks import inputs
from benchmarks.measure import against, median_seconds, require
from mortalis.common import paths

KEY = ["geo", "sex", "year"]


def _rates() -> pd.DataFrame:
    random = np.random.default_rng(inputs.SEED)
    sexes = [*inputs.SEXES, "total"]
    mx = [inputs.death_rates(100, sex, random) for _ in range(50) for sex in sexes]
    # Both sides get names as enumerations, which is how a build holds them.
    types = {"geo": "category", "sex": "category", "year": "int32", "age": "int32"}
    places = [f"Country {country}" for country in range(50)]
    cells = pd.MultiIndex.from_product(
        [places, sexes, range(1921, 2021), inputs.AGES], names=[*KEY, "age"]
    )
    return cells.to_frame(index=False).assign(mx=np.ravel(mx)).astype(types)


def _kernel_sql() -> str:
    macros = (paths.PROJECT / "macros" / "life_table.sql").read_text(encoding="utf-8")
    return jinja2.Template(macros + "{{ life_table('choices', keys) }}").render(keys=", ".join(KEY))


def life_table_step(_: Path) -> None:
    rates = _rates()
    database = duckdb.connect(config={"preserve_insertion_order": False})
    database.register("frame", rates)
    database.execute("""
        set enable_progress_bar = false;
        create table rates as from frame;
        create view choices as
        select *, if(age < 110, 1, null) as age_width, null::double as qx,
            case when age = 0 then 0.14 when age < 110 then 0.5 end::double as ax
        from rates
    """)
    frame, kernel = pl.from_pandas(rates), _kernel_sql()

    def ours() -> None:
        database.execute(f"create or replace table tables as {kernel}")

    def theirs() -> pl.DataFrame:
        mx = pl.col("mx")
        return create_life_table(
            frame.lazy(), by=KEY, m=mx, final_separation_factor=1 / mx
        ).collect()

    our_time, their_time = median_seconds(ours, theirs, runs=9)
    ex = database.sql("select ex from tables order by geo::varchar, sex::varchar, year, age").df()[
        "ex"
    ]
    gap = np.abs(ex.to_numpy() - theirs()["e"].to_numpy()).max()
    require(gap < 1e-9, f"e differs from the peer's by {gap}")
    ratio = our_time / their_time
    print(
        f"  15,000 tables: mortalis {our_time:.2f} s, lifetables {their_time:.2f} s;"
        f" e agrees within {gap:.0e}"
    )
    print(f"  ratio {ratio:.2f}; {against(ratio, 0.5, '')}")
