"""Finds the table in a grid of cells: its header, and its rows between titles and footnotes."""

import re
from statistics import median_low

import numpy as np
import pandas as pd

from mortalis.errors import InputError
from mortalis.readers.containers import read_grids
from mortalis.readers.containers.delimited import cells_on_lines
from mortalis.readers.containers.grid import rows_where, texts_of
from mortalis.readers.containers.source import Source
from mortalis.readers.tables.dimensions import as_set_by_user, with_one_place
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import MEASURES, role_of
from mortalis.readers.vocabulary.text import TOTALS, plain

TITLE_ROWS = 60
_FOOTNOTE = re.compile(r"[*#©(]|\d\)|(sources?|fuentes?|font|not[ae]s?)\b", re.IGNORECASE)
_CHECKED_LINES = 10_000


def find_table(source: Source, sheet: str, grid: pd.DataFrame) -> Table | None:
    filled = np.column_stack([_is_filled(column) for _, column in grid.items()])
    is_row = np.asarray(filled.any(axis=1))
    if not is_row.any():
        return None
    places = np.flatnonzero(is_row)
    top = dict(zip(places[:TITLE_ROWS], texts_of(grid.iloc[places[:TITLE_ROWS]]), strict=True))
    renamed = {plain(theirs) for theirs in source.options.columns}
    typical = median_low(sum(map(bool, row)) for row in top.values())
    at = max(top, key=lambda place: _header_score(top[place], renamed, typical))
    header, last = top[at], _last_row(grid, places[places > at], top[at])
    is_row[: at + 1] = False
    if last is not None and is_row[last + 1 :].any():
        source.note("footnotes", f"The lines after line {grid.index[last]} are taken as footnotes.")
    is_row[0 if last is None else last + 1 :] = False
    has_values = np.asarray(filled[is_row].any(axis=0))
    kept = [position for position, name in enumerate(header) if name or has_values[position]]
    cells = grid.loc[is_row, kept].set_axis(range(len(kept)), axis=1)
    titles = [" ".join(filter(None, row)) for place, row in top.items() if place < at]
    names = [header[position] for position in kept]
    table = Table(source, sheet, titles, names, int(grid.index[at]), cells, grid)
    table.flaw = _misfit(table, kept, filled[is_row])
    return table if table.flaw else with_one_place(as_set_by_user(_without_asides(table)))


def _is_filled(column: pd.Series) -> np.ndarray:
    texts = column.cat.categories
    if len(texts) < 1000:
        return rows_where(column, bool)
    return np.asarray(texts.str.strip() != "")[column.cat.codes]


def _header_score(row: list[str], renamed: set[str], typical: int) -> tuple[int, int]:
    """The most names that we know; failing that, the first row about as full as the others."""
    known = len({cell for cell in row[:200] if role_of(cell) or plain(cell) in renamed})
    count = sum(map(bool, row))
    is_full = count * 2 >= typical
    return (known if known > 1 and is_full else 0), min(count, max(typical - 1, 3))


def _last_row(grid: pd.DataFrame, below: np.ndarray, header: list[str]) -> int | None:
    width = sum(map(bool, header))
    tail = below[-TITLE_ROWS:]
    for place, row in zip(tail[::-1], texts_of(grid.iloc[tail[::-1]]), strict=True):
        cells = [cell for cell in row if cell]
        has_digits_last = bool(re.fullmatch(r"[\d.,e+\- ]+", cells[-1]))
        if width < 2 or (len(cells) >= width and has_digits_last):
            return int(place)
        column = grid[row.index(cells[0])].iloc[below[0] : place]
        # A row that was cut short starts like the rows above it.
        if re.fullmatch(r"[\d.,]+", cells[0]) or rows_where(column, cells[0].__eq__).sum() > 1:
            return int(place)
        is_prose = not any(re.fullmatch(r"[\d.,e+\-: ]+[a-z]{0,3}", cell) for cell in cells[1:])
        is_prose = is_prose and (len(cells) < width or len(cells[0].split()) > 3)
        if not (is_prose or _FOOTNOTE.match(cells[0])):
            return int(place)
    return int(below[-TITLE_ROWS - 1]) if len(below) > TITLE_ROWS else None


def _misfit(table: Table, kept: list[int], filled: np.ndarray) -> InputError | None:
    """A comma too many or too few shifts a row, and its cells would all still parse."""
    lines = table.cells.index
    if not table.header[-1]:
        cause = "has more cells than the header. Is a comma or a quote astray?"
        return table.error(int(lines[filled[:, kept[-1]].argmax()]), cause)
    delimiter = table.grid.attrs.get("delimiter") if table.grid is not None else None
    # Remarks at the end of a row may be left off; values may not.
    needed = max(
        (at for at, name in zip(kept, table.header, strict=True) if _holds_values(name)), default=0
    )
    doubtful = lines[~filled[:, needed:].any(axis=1)][:_CHECKED_LINES].tolist()
    if delimiter and doubtful:
        widths = cells_on_lines(table.source, delimiter, doubtful)
        for line, width in zip(doubtful, widths, strict=True):
            if width <= needed:
                return table.error(line, "has fewer cells than the header. Was it cut off?")
    return None


def _holds_values(name: str) -> bool:
    return bool(role_of(name) or plain(name) in ("total", "value") or re.search(r"\d", name))


def _without_asides(table: Table) -> Table:
    """Drops the header where files were pasted together, and a closing row of totals."""
    first, name = table.cells[0], table.header[0]
    if name and (again := rows_where(first, name.__eq__)).any():
        again[again] = [row == table.header for row in texts_of(table.cells[again])]
        table = table.where(~again)
    if len(table.cells) > 1:
        [row] = texts_of(table.cells.iloc[-1:])
        roles = map(role_of, table.header)
        labels = [
            cell for cell, role in zip(row, roles, strict=True) if role not in (None, *MEASURES)
        ]
        stated = [plain(label) for label in labels if label]
        if len(labels) > 1 and len(stated) == 1 and stated[0] in TOTALS:
            line = table.cells.index[-1]
            table.source.note(
                "closing_total", f"Line {line} is taken as the sum of the rest, and is not used."
            )
            table = table.where(table.cells.index != line)
    return table


def find_tables(source: Source) -> list[Table]:
    """One for a text file; one for each sheet of a workbook that has cells."""
    found = (find_table(source, sheet, grid) for sheet, grid in read_grids(source, role_of))
    return [table for table in found if table]
