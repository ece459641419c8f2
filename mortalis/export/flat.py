"""CSV and Parquet: one file for each table, as it is."""

import codecs
import shutil
import sys
from pathlib import Path

from mortalis.common.sql_text import identifier, literal
from mortalis.common.whole_files import scratch_beside, written_whole
from mortalis.export.selection import Selection

_FORMULA = r"'^(\s*[=+@-]|[\t\r])'"


def write_parquet(table: Selection, file: Path) -> None:
    with written_whole(file) as draft:
        _copy(table, table.query, draft, "format parquet")


def write_csv(table: Selection, file: Path, for_excel: bool) -> None:
    """CSV has no way to mark text, so a label is either exact or safe in a spreadsheet."""
    texts = [identifier(name) for name, kind in table.types.items() if kind == "VARCHAR"]
    formulas = {text: f"regexp_matches({text}, {_FORMULA})" for text in texts}
    options = "format csv, header, compression none"
    with written_whole(file) as draft:
        if not for_excel:
            _copy(table, table.query, draft, options)
            if texts and table.count(" or ".join(formulas.values())):
                print(
                    f"{file} has text that a spreadsheet would run as a formula. To open it in"
                    " one, export it with --for-excel or --format xlsx.",
                    file=sys.stderr,
                )
            return
        columns = ", ".join(
            f"if({formulas[name]}, '''' || {name}, {name}) as {name}" if name in texts else name
            for name in map(identifier, table.types)
        )
        with scratch_beside(file, "rows") as rows, draft.open("wb") as marked:
            _copy(table, f"select {columns} from ({table.query})", rows, options)
            marked.write(codecs.BOM_UTF8)  # without it, Excel garbles accents
            with rows.open("rb") as stream:
                shutil.copyfileobj(stream, marked)


def _copy(table: Selection, query: str, file: Path, options: str) -> None:
    table.connection.execute(f"copy ({query}) to {literal(file.absolute())} ({options})")
