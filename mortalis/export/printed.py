"""Life tables as offices print them: a sheet for each population, and a titled block a year."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from mortalis.common.sql_text import identifier
from mortalis.export.names import age_label
from mortalis.export.selection import Selection, place_names
from mortalis.export.sheets import Book, Sheet

# The columns that tell populations apart, and those that tell one's tables apart.
_POPULATION = ("dataset", "geo", "family", "sex")
_TABLE = ("year", "cohort", "level_e0", "model", "method", "grid")
# Each open sheet holds a file open, and macOS allows a program 256.
MOST_SHEETS = 200
_FUNCTIONS = {
    "mx": ("mx", "0.000000"),
    "ax": ("ax", "0.000"),
    "qx": ("qx", "0.000000"),
    "px": ("px", "0.000000"),
    "lx": ("lx", "#,##0"),
    "dx": ("dx", "#,##0"),
    "person_years": ("Lx", "#,##0"),
    "person_years_above": ("Tx", "#,##0"),
    "ex": ("ex", "0.00"),
}
_SEXES = {"female": "women", "male": "men", "total": "both sexes"}


def heading_of(column: str) -> str:
    return _FUNCTIONS.get(column, (column,))[0]


def print_life_tables(book: Book, table: Selection) -> Iterator[tuple[Sheet, str]]:
    """Each sheet that it starts, with what the sheet holds."""
    keys = [name for name in (*_POPULATION, *_TABLE) if name in table.types]
    others = [name for name in table.types if name not in (*keys, *_FUNCTIONS, "age", "age_width")]
    figures = [*_FUNCTIONS, *others]
    headings = ["Age", *map(heading_of, figures)]
    styles = ["@", *(_number_format(name, table.types[name]) for name in figures)]
    names = place_names(table.connection)
    by_sheet = _sheet_keys(table, MOST_SHEETS - len(book.file.worksheets()))
    order = ", ".join([*keys, "age"])
    rows = table.rows(
        f"select {order}, age_width, {', '.join(map(identifier, figures))}"
        f" from chosen order by {order}"
    )
    sheet, shown = None, None
    for values, group in groupby(rows, lambda row: row[: len(keys)]):
        key = dict(zip(keys, values, strict=True))
        ages = [row[len(keys) :] for row in group]
        population = {name: key[name] for name in by_sheet}
        if not sheet or population != shown or not sheet.has_room(len(ages) + 4):
            # Where the name is cut, the dataset is what goes.
            label = " ".join(str(key[n]) for n in sorted(by_sheet, key=lambda n: n == "dataset"))
            sheet = Sheet(book, label or table.name, [9, *(max(12, len(h) + 2) for h in figures)])
            sheet.page.hide_gridlines(2)
            shown = population
            yield sheet, ", ".join(_words(population, names, _POPULATION))
        title = ", ".join(_words(key, names, ("geo", "family", "sex", *_TABLE[:3])))
        sheet.add([title], "title")
        source = _words(key, names, ("dataset", *_TABLE[3:]))
        sheet.add(["; ".join([table.name.replace("_", " ").capitalize(), *source])])
        sheet.add(headings, ["header", *["figure_header"] * len(figures)])
        for age, width, *numbers in ages:
            sheet.add([age_label(age, width), *numbers], styles)
        sheet.add()


def _sheet_keys(table: Selection, room: int) -> list[str]:
    """Where there are too many populations, the sexes share a sheet, and then the places."""
    keys = [name for name in _POPULATION if name in table.types]
    while keys:
        [(sheets,)] = table.rows(
            f"select count(*) from (select distinct {', '.join(keys)} from chosen)"
        )
        if sheets <= room:
            break
        keys.pop()
    return keys


def _words(key: dict[str, Any], places: dict[str, str], columns: tuple[str, ...]) -> list[str]:
    def word(column: str, value: Any) -> str:
        if column in ("geo", "sex"):
            return str((places if column == "geo" else _SEXES).get(value, value))
        return str(value) if column in ("year", "family") else f"{column.replace('_', ' ')} {value}"

    return [word(column, key[column]) for column in columns if key.get(column) is not None]


def _number_format(column: str, data_type: str) -> str:
    """A bound of an interval looks like its function."""
    if function := _FUNCTIONS.get(column.removesuffix("_lower").removesuffix("_upper")):
        return function[1]
    return "0.000000" if data_type == "DOUBLE" else ""
