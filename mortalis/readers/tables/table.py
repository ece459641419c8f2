"""A table of text cells, and the means to parse its columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from mortalis.errors import InputError
from mortalis.readers.containers.grid import LINE_STRIDE, rewritten
from mortalis.readers.containers.source import Source
from mortalis.readers.vocabulary.measures import role_of
from mortalis.readers.vocabulary.text import Unreadable, unaccented


@dataclass
class Table:
    source: Source
    sheet: str
    titles: list[str]
    header: list[str]
    header_line: int
    cells: pd.DataFrame  # categorical text; columns are positions in `header`, the index is lines
    grid: pd.DataFrame | None = None  # all the cells of its sheet
    footnotes: Sequence[str] = ()
    flaw: InputError | None = None  # why its rows do not fit its header

    def error(self, line: int | None, cause: str) -> InputError:
        line = line and line % LINE_STRIDE
        return self.source.error(line, f'in sheet "{self.sheet}", {cause}' if self.sheet else cause)

    @cached_property
    def roles(self) -> dict[str, int]:
        """The position of each column whose name we know, under our own name for it."""
        roles: dict[str, int] = {}
        for position, name in enumerate(self.header):
            if role := role_of(name):
                if role in roles:
                    cause = (
                        f'"{self.header[roles[role]]}" and "{name}" are both {role}. Keep one, or'
                        f' set `input: {{columns: {{"{name}": ignore}}}}` in mortalis.yml.'
                    )
                    raise self.error(self.header_line, cause)
                roles[role] = position
        return roles

    def column(self, role: str) -> pd.Series:
        """With its labels replaced as the settings say."""
        column = self.cells[self.roles[role]].rename(role)
        labels = next((v for k, v in self.source.options.labels.items() if k == role), None)
        if not labels:
            return column
        new = {unaccented(theirs): ours for theirs, ours in labels.items()}
        return rewritten(column, [new.get(unaccented(t), t) for t in column.cat.categories])

    def where(self, rows: pd.Series | np.ndarray) -> "Table":
        return replace(self, cells=self.cells[rows])

    def with_columns(self, columns: list[tuple[str, pd.Series]]) -> "Table":
        cells = pd.DataFrame({at: column.array for at, (_, column) in enumerate(columns)})
        header = [name for name, _ in columns]
        return replace(self, header=header, cells=cells.set_axis(self.cells.index))

    def columns(self) -> list[tuple[str, pd.Series]]:
        return [(name, self.cells[at].rename(name)) for at, name in enumerate(self.header)]

    def bad_cell(self, column: pd.Series, text: str, why: str) -> InputError:
        is_it = np.asarray(column.cat.categories.str.strip() == text.strip())
        line = int(column.index[is_it[column.cat.codes].argmax()])
        return self.error(line, f'{column.name} is "{text.strip()[:60]}"; {why}')

    def parse(self, column: pd.Series, parser: Callable[[str], object]) -> pd.Series:
        """Parse each distinct cell once. The result is categorical, and null for None."""
        texts = column.cat.categories.tolist()
        parsed = np.full(len(texts), None, dtype=object)
        for code in pd.unique(column.cat.codes.to_numpy()):  # in the order of the file
            text = texts[code]
            try:
                parsed[code] = parser(text.strip())
            except Unreadable as why:
                raise self.bad_cell(column, text, str(why)) from None
        codes, values = pd.factorize(parsed)
        categories = pd.Index(values, dtype=object, tupleize_cols=False)
        return pd.Series(
            pd.Categorical.from_codes(codes[column.cat.codes], categories), index=column.index
        )

    def note_unused(self, used: set[int]) -> None:
        unused = [name or "one with no name" for i, name in enumerate(self.header) if i not in used]
        if unused:
            self.source.note(
                "columns_unused", f"These columns are not used: {', '.join(unused)[:400]}."
            )
