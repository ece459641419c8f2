"""Finds the tables in a grid of cells: each one's titles, header, body and footnotes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from mortalis.common.errors import InputError
from mortalis.readers.containers.delimited import cells_on_lines
from mortalis.readers.containers.grid import filled_cells, rows_where, texts_of
from mortalis.readers.containers.source import Source
from mortalis.readers.tables.header import Header, find_header
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.ages import is_age
from mortalis.readers.vocabulary.lexicon import any_of, starts_with, words
from mortalis.readers.vocabulary.marks import DASHES, is_missing
from mortalis.readers.vocabulary.measures import DIMENSIONS, role_of
from mortalis.readers.vocabulary.numbers import is_number
from mortalis.readers.vocabulary.periods import is_period
from mortalis.readers.vocabulary.text import plain
from mortalis.readers.vocabulary.units import is_only_a_unit

_TITLE_ROWS = 80
_FOOTNOTE_ROWS = 500
_CHECKED_LINES = 10_000
_MOST_BLOCKS = 200
_OPENS_NOTES = re.compile(f"|{any_of('titles.note').pattern}")  # a rule, or a word such as `Notes`


def find_tables(source: Source, grids: list[tuple[str, pd.DataFrame]]) -> list[Table]:
    """Those of a text file, or of each sheet of a workbook."""
    tables = [table for sheet, grid in grids for table in _tables_in(source, sheet, grid)]
    sheets_with = Counter(title for title, _ in {(t, x.sheet) for x in tables for t in x.titles})
    return [replace(x, shared_titles=[t for t in x.titles if sheets_with[t] > 1]) for x in tables]


def _tables_in(
    source: Source, sheet: str, grid: pd.DataFrame, titles: list[str] | None = None
) -> Iterator[Table]:
    """Tables that share a sheet, side by side or one below another, share its `titles` too."""
    filled = filled_cells(grid)
    places = np.flatnonzero(filled.any(axis=1))
    if not len(places):
        return
    grid, filled, places = grid.iloc[places[0] :], filled[places[0] :], places - places[0]
    header = find_header(texts_of(grid.iloc[:_TITLE_ROWS]), source.options.columns)
    end = _end_of_body(grid, places[places >= header.end], header)
    again = _header_again(grid, header, end)
    blocks = (
        []
        if titles is not None
        else _side_by_side(grid, header) or _one_below_another(grid, filled, header, again)
    )
    for block in blocks:
        numbered = block.set_axis(range(block.shape[1]), axis=1)
        yield from _tables_in(source, sheet, numbered, lines_of(grid.iloc[: header.start]))
    if not blocks:
        is_row = np.asarray(filled.any(axis=1))
        is_row[: header.end] = is_row[end:] = is_row[again] = False
        above = [*(titles or []), *lines_of(grid.iloc[: header.start]), *header.titles]
        table = Table(
            source,
            sheet,
            above,
            header.names,
            int(grid.index[header.end - 1]),
            grid[is_row],
            lines_of(grid.iloc[end:]),
            level_names=header.level_names,
        )
        yield _checked(table, filled[is_row], grid.attrs.get("delimiter"))


def _header_again(grid: pd.DataFrame, header: Header, end: int) -> np.ndarray:
    """The rows that start as the header does, and end in a label too."""
    last = max(at for at, name in enumerate(header.main) if name)
    body, (first_name, last_name) = (
        grid.iloc[header.end : end],
        (header.main[at] for at in (header.left, last)),
    )
    rows = np.flatnonzero(rows_where(body[header.left], lambda cell: cell and cell == first_name))
    ends = body[last].iloc[rows].cat.remove_unused_categories()
    is_label = rows_where(
        ends, lambda cell: cell == last_name or (is_period(last_name) and is_period(cell))
    )
    return rows[is_label] + header.end


def _side_by_side(grid: pd.DataFrame, header: Header) -> list[pd.DataFrame]:
    first = next(name for name in [*header.names, "-"] if name)
    starts = [at for at, name in enumerate(header.names) if name == first]
    widths = np.diff([*starts, len(header.names)])
    if not 1 < len(starts) <= _MOST_BLOCKS or role_of(first) not in DIMENSIONS or widths.min() < 2:
        return []
    return [grid.iloc[:, start:end] for start, end in pairwise([*starts, None])]


def _one_below_another(
    grid: pd.DataFrame, filled: np.ndarray, header: Header, again: np.ndarray
) -> list[pd.DataFrame]:
    """The header comes again under a title or with other years, unless files were pasted."""
    starts: list[int] = []
    for row in again[:_MOST_BLOCKS]:
        start = row - header.rows_above_main
        while start > header.end and filled[start - 1].sum() < 2:
            start -= 1
        if filled[start:row].any() or texts_of(grid.iloc[[row]])[0] != header.main:
            starts.append(start)
    return [grid.iloc[a:b] for a, b in pairwise([0, *starts, None])] if starts else []


def _checked(table: Table, filled: np.ndarray, delimiter: str | None) -> Table:
    """Less its empty columns, and with its flaw if it has one."""
    has_values = np.asarray(filled.any(axis=0))
    kept = [at for at, name in enumerate(table.header) if name.strip() or has_values[at]]
    table = table.only(kept) if len(kept) < len(table.header) else table
    if not kept or table.cells.empty:
        return table
    if table.footnotes and not table.sheet:
        table.source.note(
            "footnotes", f"The lines after line {table.cells.index[-1]} are taken as footnotes."
        )
    flaw = _misfit(table, kept, filled, delimiter)
    return replace(table, flaw=flaw) if flaw else _without_closing_total(table)


def lines_of(grid: pd.DataFrame) -> list[str]:
    return list(filter(None, map(_line, texts_of(grid.iloc[:_FOOTNOTE_ROWS]))))


def _line(row: list[str]) -> str:
    """A name and its value, such as `Sex` and `Females`, are joined by a colon."""
    cells = [" ".join(cell.split()) for cell in row if cell]
    is_pair = len(cells) == 2 and not cells[0].endswith(":")
    return (": " if is_pair else " ").join(cells)


def _end_of_body(grid: pd.DataFrame, below: np.ndarray, header: Header) -> int:
    """The row after the last that is not a footnote."""
    width = sum(1 for name in header.names if name.strip())
    full_rows = [
        row for row in texts_of(grid.iloc[below[:_TITLE_ROWS]]) if sum(map(bool, row)) * 2 > width
    ]
    end = None
    for place, row in _upwards(grid, below[-_FOOTNOTE_ROWS:]):
        cells = [cell for cell in row if cell]
        if width < 2 or (
            len(cells) >= width
            and _is_value(cells[-1])
            and len(cells) - sum(map(_is_prose, cells)) >= width - 1
        ):
            return end or place + 1
        if len(cells) == 1 and _OPENS_NOTES.fullmatch(plain(cells[0])):
            end = None  # whatever the lines below it look like
        elif end is None and _is_of_body(row, width, full_rows):
            end = place + 1
    return end or (
        int(below[-_FOOTNOTE_ROWS - 1]) + 1 if len(below) > _FOOTNOTE_ROWS else header.end
    )


def _upwards(grid: pd.DataFrame, places: np.ndarray) -> Iterator[tuple[int, list[str]]]:
    for some in (places[-3:], places[-50:-3], places[:-50]):
        yield from zip(some[::-1].tolist(), texts_of(grid.iloc[some[::-1]]), strict=True)


def _is_prose(cell: str) -> bool:
    return cell.count(" ") > 6


def _is_of_body(row: list[str], width: int, full_rows: list[list[str]]) -> bool:
    """Of a row that has empty cells, was cut short, or has no number last."""
    first, *rest = cells = [cell for cell in row if cell]
    if len(rest) == 1 and not _is_value(rest[0]) and (width > 3 or rest[0].count(" ") > 1):
        return False  # a note, after its number or its sign
    if len(rest) == 1 and (first in DASHES or is_missing(first)) and re.search("[a-z]{3}", rest[0]):
        return False  # the key to a mark
    if not rest and is_only_a_unit(first):
        return False
    at = row.index(first)
    if (
        is_age(first)
        or (is_number(first) and not rest)
        or sum(r[at] == first for r in full_rows) > 1
    ):
        return not rest or not _is_prose(rest[0])
    if sum(map(_is_value, rest)) > 1 and not any(map(_is_prose, rest)):
        return True
    is_note = re.match(r"[*#©(]|\d\)", first) and len(cells) < width
    if is_note or starts_with("titles.imprint", first) or starts_with("titles.note", first):
        return False
    if len(cells) >= width and first.count(" ") < 3:
        return True
    return any(map(_is_value, rest)) and not any(map(_is_prose, rest))


def _is_value(cell: str) -> bool:
    return (
        is_number(cell)
        or cell in DASHES
        or is_period(cell)
        or (len(cell) < 20 and is_missing(cell))
    )


def _misfit(
    table: Table, kept: list[int], filled: np.ndarray, delimiter: str | None
) -> InputError | None:
    """A comma too many or too few shifts a row, and its cells would all still parse."""
    lines = table.cells.index
    beyond = table.cells[len(kept) - 1]
    if (
        not table.header[-1].strip()
        and (stray := rows_where(beyond, lambda cell: len(cell) > 3 or is_number(cell))).any()
    ):
        cause = "has more cells than the header. Is a comma or a quote astray?"
        return table.error(int(lines[stray.argmax()]), cause)
    # Remarks at the end of a row may be left off; values may not.
    needed = next(
        (
            at
            for at, name in zip(kept[::-1], table.header[::-1], strict=True)
            if _holds_values(name)
        ),
        0,
    )
    doubtful = np.flatnonzero(~filled[:, needed:].any(axis=1))[:_CHECKED_LINES]
    if not delimiter or not len(doubtful):
        return None
    is_alone = filled.sum(axis=1) == 1
    widths = cells_on_lines(table.source, delimiter, lines[doubtful].tolist())
    for row, width in zip(doubtful, widths, strict=True):
        is_heading = is_alone[row] and row + 1 < len(lines)
        if width <= needed and not is_heading:
            return table.error(int(lines[row]), "has fewer cells than the header. Was it cut off?")
    return None


def _holds_values(name: str) -> bool:
    return bool(role_of(name) or re.search(r"[\d\n]", name))


def _without_closing_total(table: Table) -> Table:
    dimensions = [at for role, at in table.roles.items() if role in DIMENSIONS]
    if len(table.cells) > 1 and len(dimensions) > 1:
        last, before = texts_of(table.cells.iloc[[-1, -2]][dimensions])
        stated = [plain(label) for label in last if label]
        if all(before) and len(stated) == 1 and stated[0] in words("labels.total"):
            line = table.cells.index[-1]
            table.source.note(
                "closing_total", f"Line {line} is taken as the sum of the rest, and is not used."
            )
            table = table.where(table.cells.index != line)
    return table
