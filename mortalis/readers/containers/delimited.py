"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mortalis.readers.containers import limits
from mortalis.readers.containers.grid import from_dictionary
from mortalis.readers.containers.source import Source

# On a tie the earlier wins: a file with semicolons may well have a decimal comma on every line.
_DELIMITERS = "\t;|,"
_WIDEST_REGULAR = 200  # past this, the work on each column outweighs the gain


class _WithTextRow(io.RawIOBase):
    """The content after a row of text. pandas turns a column with no text in it into numbers."""

    def __init__(self, content: bytes, delimiter: str, width: int) -> None:
        row = (delimiter if len(delimiter) == 1 else " ").join("x" * width) + "\n"
        self._row, self._content = io.BytesIO(row.encode()), io.BytesIO(content)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._row.readinto(buffer) or self._content.readinto(buffer)


def read_delimited(source: Source, is_name: Callable[[str], object]) -> pd.DataFrame:
    """`is_name` knows the names of columns, which show what splits a header best."""
    lines = source.first_lines
    delimiter = max(_DELIMITERS, key=lambda mark: _evidence(lines, mark, is_name))
    last_lines = (source.utf8 or b"")[-50_000:].decode(errors="ignore").split("\n")[1:][-200:]
    width = max(_widths(lines, delimiter) + _widths(last_lines, delimiter), default=1)
    if _is_aligned_by_spaces(lines, is_name):
        delimiter, width = r"\s+", max(len(line.split()) for line in lines)
    check_width(source, None, width)
    if width > 100 and width * (source.utf8 or b"").count(b"\n") > max(
        limits.CELLS, len(source.content)
    ):
        raise source.error(
            None, f"a few of its lines have {width:,} cells, far more than the rest."
        )
    grid = _regular_grid(source.utf8 or b"", delimiter, width)
    if grid is None:
        grid = _ragged_grid(source, source.utf8 or b"", delimiter, width)
    grid.attrs["delimiter"] = delimiter
    return grid


def _regular_grid(content: bytes, delimiter: str, width: int) -> pd.DataFrame | None:
    """The same grid, sooner, if each line is one full row with no padding or stray quotes."""
    if len(delimiter) > 1 or not 1 < width <= _WIDEST_REGULAR:
        return None
    names = list(map(str, range(width)))
    text = pa.dictionary(pa.int32(), pa.string())
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, text)),
        )
    except pa.ArrowInvalid:
        return None
    # Arrow lets the end of the file close a quote.
    if content[content.rfind(b"\n") + 1 :].count(b'"') % 2:
        return None
    columns = {}
    for at, chunks in enumerate(table.columns):
        column = chunks.combine_chunks()
        if pc.any(pc.match_substring_regex(column.dictionary, '^ |["\n]')).as_py():
            return None
        columns[at] = from_dictionary(column)
    lines = content.count(b"\n") + (not content.endswith(b"\n"))
    if len(table) != lines:
        return None
    return pd.DataFrame(columns, index=pd.RangeIndex(1, lines + 1), copy=False)


def _ragged_grid(source: Source, content: bytes, delimiter: str, width: int) -> pd.DataFrame:
    try:
        grid = pd.read_csv(
            io.BufferedReader(_WithTextRow(content, delimiter, width)),
            sep=delimiter,
            header=None,
            names=range(width),
            index_col=False,
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=delimiter != "\t",
        )
    except pd.errors.ParserError as error:
        if found := re.search(r"fields in line (\d+), saw (\d+)", str(error)):
            cause = f"has {found[2]} cells, more than the header. Is a comma or a quote astray?"
            raise source.error(int(found[1]) - 1, cause) from None
        found = re.search(r"starting at row (\d+)", str(error))
        line = int(found[1]) if found else None
        if line and (mended := _without_stray_quotes(content, line)):
            return _ragged_grid(source, mended, delimiter, width)
        raise source.error(line, "a quotation mark is opened and never closed.") from None
    grid = grid.iloc[1:]
    if b'"' in content:
        grid.index = _line_numbers(grid)
    return grid


def _without_stray_quotes(content: bytes, line: int) -> bytes | None:
    """Footnotes are often written with no care for their quotes. Rows of numbers are not mended."""
    *above, rest = content.split(b"\n", line - 1)
    if b'"' not in rest or re.search(rb'[,;\t|]"?\d[\d.,]*"?$', rest, re.MULTILINE):
        return None
    return b"\n".join([*above, rest.replace(b'"', b"")])


def check_width(source: Source, line: int | None, columns: int) -> None:
    if columns > limits.COLUMNS:
        raise source.error(
            line,
            f"has more than {limits.COLUMNS:,} columns, which is the limit."
            " Give it with a row for each value.",
        )


def cells_on_lines(source: Source, delimiter: str, lines: list[int]) -> list[int]:
    """How many cells each line has: the grid cannot tell an empty cell from none."""
    texts = (source.utf8 or b"").split(b"\n", max(lines, default=0))
    counts = []
    for text in (texts[line - 1].decode(errors="ignore") for line in lines):
        if text.count('"') % 2:  # a cell that runs on to the next line
            counts.append(limits.COLUMNS)
        elif len(delimiter) > 1:
            counts.append(len(text.split()))
        else:
            counts.append(max(_widths([text], delimiter), default=limits.COLUMNS))
    return counts


def _is_aligned_by_spaces(lines: list[str], is_name: Callable[[str], object]) -> bool:
    """As R and Stata print a table."""
    for header, row in pairwise(line for line in lines if line.strip()):
        if any(mark in header for mark in _DELIMITERS):
            return False
        names = header.split()
        is_header = len(names) > 2 and sum(not is_name(name) for name in names) * 3 <= len(names)
        if is_header and len(row.split()) == len(names):
            return not any(mark in row for mark in "\t;|") and row.count(",") < len(names) - 1
    return False


def _widths(lines: list[str], delimiter: str) -> list[int]:
    try:
        return [
            len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True) if row
        ]
    except csv.Error:
        return []


def _evidence(
    lines: list[str], delimiter: str, is_name: Callable[[str], object]
) -> tuple[int, int]:
    """It splits a line into names that we know; failing that, it splits many lines alike."""
    widths = Counter(width for width in _widths(lines, delimiter) if width > 1)
    alike = max(widths.values(), default=0)
    names = max(
        (
            sum(bool(is_name(cell)) for cell in cells[:50])
            for cells in (line.split(delimiter) for line in lines[:20])
            if widths[len(cells)] > 1 and "\\" not in "".join(cells)
        ),
        default=0,
    )
    return (names if names > 1 else 0), alike


def _line_numbers(grid: pd.DataFrame) -> pd.Index:
    """A quoted cell may span lines, and pushes the later rows down."""
    lines = pd.RangeIndex(1, len(grid) + 1)
    for _, column in grid.items():
        if column.cat.categories.astype(str).str.contains("\n", regex=False).any():
            breaks = column.astype(str).str.count("\n").to_numpy()
            lines = lines + (breaks.cumsum() - breaks)
    return lines
