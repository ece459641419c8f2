"""Hands each table of a file to its office's reader, or else to the general one."""

from dataclasses import replace
from fnmatch import fnmatchcase

from mortalis.common.errors import InputError
from mortalis.readers.containers import read_grids
from mortalis.readers.containers.source import Source
from mortalis.readers.offices import layouts_with
from mortalis.readers.tables.dimensions import as_set_by_user
from mortalis.readers.tables.frame import find_tables, lines_of
from mortalis.readers.tables.general import read_general
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import NoAges, Table, quoted
from mortalis.readers.vocabulary.lexicon import words
from mortalis.readers.vocabulary.measures import is_column_name
from mortalis.readers.vocabulary.text import plain

_LISTED = 12


def read_any_layout(source: Source) -> tuple[str, Rows]:
    """The name of the file's layout, and its rows."""
    for layout in layouts_with("read_source"):
        if (rows := layout.read_source(source)) is not None:
            return layout.NAME, rows
    grids = read_grids(source, is_column_name)
    of_notes = [(sheet, grid) for sheet, grid in grids if _is_of_notes(sheet)]
    legend = [line for _, grid in of_notes for line in lines_of(grid)]
    chosen = _chosen(source, [sheet for sheet, _ in grids])
    tables = find_tables(source, [(sheet, grid) for sheet, grid in grids if sheet in chosen])
    if not tables:
        raise source.error(None, "is empty.")
    readings = _read_tables([replace(table, legend=legend) for table in tables])
    read = {sheet for sheet, _, _ in readings}
    for sheet in dict.fromkeys(table.sheet for table in tables if table.sheet not in read):
        source.note(
            "sheet_unused",
            f'The sheet "{sheet}" has no table that a reader knows, and is not used.',
        )
    names = ", ".join(dict.fromkeys(name for _, name, _ in readings))
    return names, [part for _, _, rows in readings for part in rows]


def _is_of_notes(sheet: str) -> bool:
    return plain(sheet) in words("titles.notes_sheet")


def _chosen(source: Source, sheets: list[str]) -> set[str]:
    if not source.options.sheets or sheets == [""]:
        return set(sheets)
    chosen = set()
    for wanted in source.options.sheets:
        if not (
            found := {s for s in sheets if plain(s) == plain(wanted) or fnmatchcase(s, wanted)}
        ):
            raise source.error(
                None,
                f'input.sheets asks for "{wanted}", but its sheets are {", ".join(sheets)[:400]}.',
            )
        chosen |= found
    return chosen


def _read_tables(tables: list[Table]) -> list[tuple[str, str, Rows]]:
    """Each one's sheet, layout and rows. Sheets of notes, or with no ages, are passed over."""
    readings = []
    errors: list[tuple[Table, InputError]] = []
    passed: list[tuple[Table, InputError]] = []
    for table in tables:
        notes = dict(table.source.notes)
        try:
            if reading := _read_table(table):
                readings.append((table.sheet, *reading))
                continue
            raise _unknown(table)
        except InputError as error:
            may_pass = isinstance(error, NoAges) or _is_of_notes(table.sheet)
            (
                passed if may_pass and table.sheet and not table.source.options.sheets else errors
            ).append((table, error))
            table.source.notes = notes
    if (
        errors
        and tables[0].sheet
        and (
            good := list(
                dict.fromkeys(s for s, _, _ in readings if s not in {t.sheet for t, _ in errors})
            )
        )
    ):
        setting = tables[0].settings(f"sheets: [{', '.join(map(quoted, good[:_LISTED]))}]")
        raise InputError(f"{errors[0][1]} Or name the sheets to read; these can be: {setting}.")
    if errors or not readings:
        raise min(errors or passed, key=lambda pair: _is_of_notes(pair[0].sheet))[1]
    return readings


def _read_table(table: Table) -> tuple[str, Rows] | None:
    if table.flaw and (not table.sheet or "age" in table.roles):
        raise table.flaw
    if table.cells.empty and not table.sheet and table.roles:
        raise table.error(None, "has a header but no values.")
    if table.flaw or table.cells.empty:
        return None
    is_flat = not any("\n" in name for name in table.header)
    narrowed = as_set_by_user(table) if is_flat else None
    for layout in layouts_with("read_table"):
        shown = table if getattr(layout, "READS_STACKS", False) else narrowed
        if shown and (rows := layout.read_table(shown)) is not None:
            return layout.NAME, rows
    return read_general(table)


def _unknown(table: Table) -> InputError:
    names = ", ".join(name.replace("\n", " ") for name in table.header)[:400]
    return NoAges(
        table.error(
            table.header_line,
            f"no reader knows a table with these columns: {names}. The simplest is year, age,"
            ' deaths, population. To say what your columns are, set `input: {columns: {"Its name":'
            " age}}` in mortalis.yml, or say what its values are with"
            f" {table.settings('measure: deaths')}; see docs/reference/inputs.md.",
        )
    )
