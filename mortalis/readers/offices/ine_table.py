"""INE's tables as its download page writes them: the dimensions, then one column `Total`."""

from mortalis.readers.offices.ine import read_ine
from mortalis.readers.tables.long import with_named_dimensions
from mortalis.readers.tables.observations import Rows
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.measures import MEASURES
from mortalis.readers.vocabulary.text import plain

NAME = "INE table"
ORDER = 85


def read_table(table: Table) -> Rows | None:
    names = [plain(name) for name in table.header]
    if "total" in names and "periodo" in names:
        columns = table.columns()
        columns.append(columns.pop(names.index("total")))
        table, names = table.with_columns(columns), [plain(name) for name, _ in columns]
    # Even in English, INE heads its time `Periodo` or `Period`.
    if names[-1] != "total" or {"year", "date"} & set(names) or set(MEASURES) & set(table.roles):
        return None
    if not {"age", "cause", "year"} & set(with_named_dimensions(table).roles):
        return None
    return read_ine(table)
