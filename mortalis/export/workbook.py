"""XLSX: the contents, the tables, and what each column means."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from mortalis.export.printed import heading_of, print_life_tables
from mortalis.export.selection import Selection
from mortalis.export.sheets import Book, Sheet, new_book
from mortalis.warehouse.published import LIFE_TABLE_COLUMNS


def write_workbook(tables: list[Selection], file: Path, flat: bool) -> None:
    with new_book(file) as book:
        printed = [
            table.name
            for table in tables
            if not flat and set(table.types) >= LIFE_TABLE_COLUMNS and table.count()
        ]
        contents = Sheet(book, "Contents", [34, 30, 60]) if printed or len(tables) > 1 else None
        if contents:
            contents.add(["Sheet", "Table", "Holds"], "header")
        for table in tables:
            write = print_life_tables if table.name in printed else _list_rows
            for sheet, holds in write(book, table):
                if contents:
                    contents.link(0, sheet)
                    contents.add([sheet.name, table.name, holds or None], ["link", "", ""])
        _describe_columns(book, tables, printed)


def _list_rows(book: Book, table: Selection) -> Iterator[tuple[Sheet, str]]:
    """A table that is too long for a sheet goes on in the next."""
    rows = table.rows()
    first, written = next(rows, None), 0
    while first or not written:
        sheet = Sheet(book, table.name, [max(12, len(name) + 4) for name in table.types])
        sheet.page.freeze_panes(1, 0)
        sheet.add(list(table.types), "header")
        for row in chain([first] if first else [], rows):
            sheet.add(row)
            if not sheet.has_room(1):
                break
        count = sheet.row - 1
        sheet.page.autofilter(0, 0, count, len(table.types) - 1)
        yield sheet, f"rows {written + 1:,} to {written + count:,}" if count else "no rows"
        if not count:
            return
        first, written = next(rows, None), written + count


def _describe_columns(book: Book, tables: list[Selection], printed: list[str]) -> None:
    sheet = Sheet(book, "Columns", [30, 26, 100])
    sheet.add(["Table", "Column", "Meaning"], "header")
    for table in tables:
        comments = table.connection.execute(
            "select column_name, trim(comment, ' ' || chr(10)) from duckdb_columns()"
            " where table_name = ? and schema_name = 'main' order by column_index",
            [table.name],
        )
        for column, comment in comments.fetchall():
            heading = heading_of(column) if table.name in printed else column
            sheet.add([table.name, heading, comment], "wrapped")
