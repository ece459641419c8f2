"""The Human Mortality Database's text layout: a folder for each dataset, files for each place."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from mortalis.common.errors import InputError
from mortalis.common.whole_files import written_whole
from mortalis.export.names import Names, age_label
from mortalis.export.selection import Selection, place_names
from mortalis.warehouse.inventory import read_inventory

_SEXES = {"female": ("f", "Females"), "male": ("m", "Males"), "total": ("b", "Total")}
# The column: its file, its title and its decimals.
_MEASURES = {
    "deaths": ("Deaths", "Deaths", 2),
    "exposure": ("Exposures", "Exposure to risk", 2),
    "mx": ("Mx", "Death rates", 6),
}
_FUNCTIONS = {"mx": 5, "qx": 5, "ax": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0, "ex": 2}
# A place has one view, as a reader would take a 5x1 file beside a 1x1 for a copy of it.
_WITH_GRID = """(
    select *, if(max(age_width) over (partition by dataset, geo) = 1, '1x1', '5x1') as view
    from chosen
)"""


class _Files:
    def __init__(self, folder: Path, table: Selection) -> None:
        self._folder = folder
        self._dataset, self._place = cache(Names().new), cache(Names().new)
        self._names = place_names(table.connection)
        [(built,)] = table.connection.sql("select built_at from build_info").fetchall()
        self._built: datetime = built

    def write(
        self, dataset: str, geo: str, name: str, subject: str, lines: Iterable[Sequence[str]]
    ) -> Path:
        file = self._folder / self._dataset(dataset) / f"{self._place(geo)}.{name}.txt"
        # A region may share its name with a province, so only a country goes by name.
        place = self._names.get(geo, geo) if len(geo) == 2 else geo
        with written_whole(file) as draft, draft.open("w", encoding="utf-8") as text:
            text.write(f"{place}, {subject}\tLast modified: {self._built:%d %b %Y};  Mortalis\n\n")
            for year, age, *values in lines:
                text.write(f"{year:>6} {age:>11}{''.join(f' {v:>15}' for v in values)}\n")
        return file


def hmd_tables(connection: DuckDBPyConnection) -> list[str]:
    return list(map(read_inventory(connection).name_of, ["death_rates", "life_tables"]))


def write_hmd(tables: list[Selection], folder: Path) -> Iterator[Path]:
    rates, _ = names = hmd_tables(tables[0].connection)
    if others := [table.name for table in tables if table.name not in names]:
        raise InputError(f"The HMD's layout holds {' and '.join(names)}, but not {others[0]}.")
    files = _Files(folder, tables[0])
    for table in tables:
        yield from (_measures if table.name == rates else _life_tables)(table, files)


def _measures(table: Selection, files: _Files) -> Iterator[Path]:
    for column, (name, title, decimals) in _MEASURES.items():
        by_sex = ", ".join(f"max({column}) filter (sex = '{sex}')" for sex in _SEXES)
        rows = table.rows(
            f"select dataset, geo, view, year, age, age_width, {by_sex} from {_WITH_GRID}"
            " group by all order by all"
        )
        for (dataset, geo, view), group in groupby(rows, lambda row: row[:3]):
            ages = [row[3:] for row in group]
            if any(value is not None for row in ages for value in row[3:]):
                lines = _lines(["Female", "Male", "Total"], [decimals] * 3, ages)
                subject = f"{title} (period {view}), "
                yield files.write(dataset, geo, f"{name}_{view}", subject, lines)


def _life_tables(table: Selection, files: _Files) -> Iterator[Path]:
    rows = table.rows(
        "select dataset, geo, sex, view, year, age, age_width, mx, qx, ax, lx, dx, person_years,"
        f" person_years_above, ex from {_WITH_GRID} order by all"
    )
    for (dataset, geo, sex, view), group in groupby(rows, lambda row: row[:4]):
        letter, people = _SEXES[sex]
        lines = _lines(list(_FUNCTIONS), list(_FUNCTIONS.values()), (row[4:] for row in group))
        subject = f"Life tables (period {view}), {people}"
        yield files.write(dataset, geo, f"{letter}ltper_{view}", subject, lines)


def _lines(
    header: list[str], decimals: list[int], rows: Iterable[tuple[Any, ...]]
) -> Iterator[list[str]]:
    yield ["Year", "Age", *header]
    for year, age, width, *values in rows:
        figures = zip(values, decimals, strict=True)
        texts = ["." if value is None else f"{value:.{places}f}" for value, places in figures]
        yield [str(year), age_label(age, width), *texts]
