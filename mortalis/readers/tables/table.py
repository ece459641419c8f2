"""A table of text cells, and the means to parse its columns."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from mortalis.common.errors import InputError
from mortalis.readers.containers.grid import LINE_STRIDE, rewritten
from mortalis.readers.containers.source import Source
from mortalis.readers.tables.set_aside import Fate
from mortalis.readers.vocabulary.measures import is_code, is_weak, roles_of
from mortalis.readers.vocabulary.text import Unreadable, plainer, unaccented

VALUE = "value"  # heads the last column of a table that has all its values in one


class NoAges(InputError):
    """A table that is not by age, and so may be passed over among a workbook's other sheets."""


@dataclass
class Table:
    source: Source
    sheet: str
    titles: list[str]
    header: list[str]  # a column under several rows of labels has them all, one to a line
    header_line: int
    cells: pd.DataFrame  # categorical text; columns are positions in `header`, the index is lines
    footnotes: Sequence[str] = ()
    flaw: InputError | None = None  # why its rows do not fit its header
    level_names: Sequence[str] = ()  # what each row of a stacked header is called, or ""
    remarks: Sequence[str] = ()  # what its header, and columns of one label, say of all its rows
    shared_titles: Sequence[str] = ()  # those of `titles` that other sheets have too
    legend: Sequence[str] = ()  # the lines of its workbook's sheets of notes
    not_ours: frozenset[str] = frozenset()  # names that we know, of columns that are something else
    summable: Sequence[str] = ()  # dimensions whose labels are known to add up to the whole
    place_codes: Mapping[str, str] = field(default_factory=dict)  # by the name beside each
    dropped: Sequence[tuple[Fate, str, "Table"]] = ()  # rows that it had, each with the reason

    def error(self, line: int | None, cause: str) -> InputError:
        line = line and line % LINE_STRIDE
        return self.source.error(line, f'in sheet "{self.sheet}", {cause}' if self.sheet else cause)

    def settings(self, keys: str) -> str:
        """The line of mortalis.yml that gives this file some keys."""
        return f"`input: {{files: {{{quoted(self.source.path.name)}: {{{keys}}}}}}}`"

    @cached_property
    def candidates(self) -> dict[str, list[int]]:
        """The positions of the columns whose names we know, under our own names for them."""
        found: dict[str, list[int]] = {}
        for position, role in enumerate(roles_of(self.header)):
            if role and self.header[position] not in self.not_ours:
                found.setdefault(role, []).append(position)
        return found

    @cached_property
    def roles(self) -> dict[str, int]:
        """One position for each of our names."""
        return {
            role: min(found, key=lambda at: (is_weak(self.header[at]), is_code(self.header[at])))
            for role, found in self.candidates.items()
        }

    @cached_property
    def others(self) -> list[int]:
        """The positions of the columns that are not ours."""
        ours = set(self.roles.values())
        return [at for at in range(len(self.header)) if at not in ours]

    def column(self, role: str) -> pd.Series:
        """With its labels replaced as the settings say."""
        column = self.cells[self.roles[role]].rename(role)
        labels = next((v for k, v in self.source.options.labels.items() if k == role), None)
        if not labels:
            return column
        new = {unaccented(theirs): ours for theirs, ours in labels.items()}
        return rewritten(column, [new.get(unaccented(t), t) for t in column.array.categories])

    def where(self, rows: pd.Series | np.ndarray) -> "Table":
        return replace(self, cells=self.cells[rows])

    def keeping(self, rows: pd.Series | np.ndarray, fate: Fate, reason: str) -> "Table":
        """As `where`, for rows whose values no other table reads. The rest have that fate."""
        if rows.all():
            return self
        rest = replace(self.where(~rows), dropped=())
        return replace(self.where(rows), dropped=[*self.dropped, (fate, reason, rest)])

    def with_columns(self, columns: list[tuple[str, pd.Series]]) -> "Table":
        cells = pd.DataFrame({at: column.array for at, (_, column) in enumerate(columns)})
        header = [name for name, _ in columns]
        return replace(self, header=header, cells=cells.set_axis(self.cells.index))

    def only(self, positions: Sequence[int]) -> "Table":
        """These columns, in this order."""
        cells = self.cells[list(positions)].set_axis(range(len(positions)), axis=1)
        return replace(self, header=[self.header[at] for at in positions], cells=cells)

    def without(self, positions: Sequence[int] | set[int]) -> "Table":
        dropped = set(positions)
        return (
            self.only([at for at in range(len(self.header)) if at not in dropped])
            if dropped
            else self
        )

    def with_column(self, position: int, column: pd.Series) -> "Table":
        cells = self.cells.copy(deep=False)
        cells[position] = column.array
        return replace(self, cells=cells)

    def columns(self) -> list[tuple[str, pd.Series]]:
        return [(name, self.cells[at].rename(name)) for at, name in enumerate(self.header)]

    def bad_cell(self, column: pd.Series, text: str, why: str) -> InputError:
        is_it = np.asarray(column.array.categories.str.strip() == text.strip())
        line = int(column.index[is_it[column.array.codes].argmax()])
        return self.error(line, f'{column.name} is "{text.strip()[:60]}"; {why}')

    def parse(self, column: pd.Series, parser: Callable[[str], object]) -> pd.Series:
        """Parse each distinct cell once. The result is categorical, and null for None."""
        texts = column.array.categories.tolist()
        parsed = np.full(len(texts), None, dtype=object)
        for code in pd.unique(column.array.codes):  # in the order of the file
            text = texts[code]
            try:
                parsed[code] = parser(text.strip())
            except Unreadable as why:
                raise self.bad_cell(column, text, str(why)) from None
        codes, values = pd.factorize(parsed)
        categories = pd.Index(values, dtype=object, tupleize_cols=False)
        return pd.Series(
            pd.Categorical.from_codes(codes[column.array.codes], categories), index=column.index
        )

    def note_unused(self, unused: Sequence[int]) -> None:
        names = (self.header[at].replace("\n", " ").strip() or "one with no name" for at in unused)
        if listed := ", ".join(dict.fromkeys(names)):
            self.source.note("columns_unused", f"These columns are not used: {listed[:400]}.")


def without_marks(column: pd.Series, is_known: Callable[[str], object]) -> pd.Series:
    """Takes footnote numbers and leading codes off the labels that are known only without them."""
    labels = [text.strip() for text in column.array.categories.tolist()]
    mended = [x if is_known(x) else next(filter(is_known, plainer(x)), x) for x in labels]
    return column if mended == labels else rewritten(column, mended)


def quoted(text: str) -> str:
    """As YAML reads it back."""
    return json.dumps(text, ensure_ascii=False)
