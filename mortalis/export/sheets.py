"""A workbook written row by row, within Excel's limits, in which text is never a formula."""

import datetime
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from mortalis.common.errors import InputError
from mortalis.common.whole_files import written_whole
from mortalis.export.names import Names

ROWS = 1_048_576
_NAME_LENGTH = 31
_TEXT_LENGTH = 32_767
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "bold": {"bold": True},
    "header": {"bold": True, "top": 1, "bottom": 1},
    "figure_header": {"bold": True, "top": 1, "bottom": 1, "align": "right"},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "link": {"font_color": "blue", "underline": 1},
}


class Sheet:
    def __init__(self, book: "Book", label: str, widths: Sequence[int]) -> None:
        self.name = book.names.new(label)
        self.page = book.file.add_worksheet(self.name)
        self.page.fit_to_pages(1, 0)
        self.row = 0
        self._book = book
        for column, width in enumerate(widths):
            self.page.set_column(column, column, width)

    def has_room(self, rows: int) -> bool:
        return self.row + rows <= ROWS

    def add(self, values: Sequence[Any] = (), styles: str | Sequence[str] = "") -> None:
        """A style is a name from `_STYLES`, or a number format."""
        for column, value in enumerate(values):
            if value is not None:
                self._write(column, value, styles if isinstance(styles, str) else styles[column])
        self.row += 1

    def link(self, column: int, to: "Sheet") -> None:
        """A cell of the row to come."""
        target = "internal:'" + to.name.replace("'", "''") + "'!A1"
        self.page.write_url(self.row, column, target)

    def _write(self, column: int, value: Any, style: str) -> None:
        cell, look = (self.row, column), self._book.look
        if isinstance(value, bool):
            self.page.write_boolean(*cell, value, look(style))
        elif isinstance(value, int | float | Decimal) and math.isfinite(value):
            self.page.write_number(*cell, value, look(style))
        elif isinstance(value, datetime.date) and value.year > 1900:
            time = " hh:mm:ss" if isinstance(value, datetime.datetime) else ""
            self.page.write_datetime(*cell, value, look("yyyy-mm-dd" + time))
        elif len(text := str(value)) > _TEXT_LENGTH:
            cut = f"... (cut: a cell holds {_TEXT_LENGTH:,} characters)"
            self.page.write_string(*cell, text[: _TEXT_LENGTH - len(cut)] + cut, look(style))
        elif text.startswith("<r>"):  # whole, XlsxWriter would take it for its own markup
            self.page.write_rich_string(*cell, text[0], text[1], text[2:])
        else:
            self.page.write_string(*cell, text, look(style))


class Book:
    def __init__(self, file: xlsxwriter.Workbook) -> None:
        self.file = file
        self.names = Names(_NAME_LENGTH)
        self.look = cache(self._look)

    def _look(self, style: str) -> Any:
        return self.file.add_format(_STYLES.get(style, {"num_format": style})) if style else None


@contextmanager
def new_book(file: Path) -> Iterator[Book]:
    with written_whole(file) as draft, TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": True, "remove_timezone": True, "use_zip64": True}
        workbook = xlsxwriter.Workbook(draft, {**options, "tmpdir": scratch})
        yield Book(workbook)
        try:
            workbook.close()
        except FileCreateError as error:
            raise InputError(f"{file} cannot be written: {error}") from None
