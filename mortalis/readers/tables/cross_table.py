"""Labels across several header rows and nested down the side, as in INE's Excel and plain text."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from mortalis.readers.containers.delimited import cells_on_lines
from mortalis.readers.containers.grid import LINE_STRIDE, as_column, texts_of
from mortalis.readers.tables.dimensions import DIMENSIONS
from mortalis.readers.tables.frame import TITLE_ROWS
from mortalis.readers.tables.long import UNNAMED
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.kinds import kind_of
from mortalis.readers.vocabulary.measures import role_of
from mortalis.readers.vocabulary.text import is_total

_VALUE = re.compile(r"[\d.,e+\- \u00a0:…]+")


def unfold(
    table: Table, is_own: Callable[[list[str], list[str]], bool]
) -> tuple[Table, bool] | None:
    if (grid := table.grid) is None:
        return None
    top = texts_of(grid.iloc[:TITLE_ROWS])
    if not (heading := _heading(top)):
        return None
    rows, side = heading
    titles = [" ".join(filter(None, row)) for row in top[: rows.start] if any(row)]
    notes = [row[0] for row in texts_of(grid.iloc[-20:, :1])]
    is_known = is_own(titles, notes)
    is_known = is_known and not any(top[row][at] for row in rows for at in side)
    across = [at for at in range(side.stop, len(top[0])) if any(top[row][at] for row in rows)]
    levels = {}
    for row in rows:
        labels = [top[row][at] for at in across]
        distinct = list(dict.fromkeys(filter(None, labels)))
        if len(distinct) == 1 and kind_of(distinct) in (None, "measure"):
            titles += distinct
        elif distinct:
            if not (is_known or kind_of(distinct)) or any(
                role_of(x) in DIMENSIONS for x in distinct
            ):
                return None
            levels[f"{UNNAMED}line {grid.index[row]}"] = _carried_on(labels)
    names = [next((top[row][at] for row in rows if top[row][at]), "") for at in side]
    if not (levels or (is_known and across)) or (any(names) and len(rows) == 1):
        return None
    table = replace(table, titles=titles, header_line=int(grid.index[rows[-1]]), flaw=None)
    body = pd.DataFrame(texts_of(grid.iloc[rows.stop :]), grid.index[rows.stop :])
    if (
        body.empty
        or (long := _unfolded(table, body, dict(zip(side, names, strict=True)), across, levels))
        is None
    ):
        return None
    return long, is_known


def _heading(top: list[list[str]]) -> tuple[range, range] | None:
    """The header's rows, and the columns of the labels down the side."""
    starts = [next((at for at, cell in enumerate(row) if cell), None) for row in top]
    left = min((start for start in starts if start is not None), default=0)
    named = (i for i, row in enumerate(top) if any(role_of(c) in DIMENSIONS for c in row[:12]))
    indented = (i for i, start in enumerate(starts) if start is not None and start > left)
    if (anchor := next(named, None)) is not None:
        left = starts[anchor] or 0
    elif (anchor := next(indented, None)) is None:
        return None

    def is_header(row: int) -> bool:
        return (
            0 <= row < len(top)
            and top[row][left] in ("", top[anchor][left])
            and any(top[row][left + 1 :])
        )

    first = last = anchor
    while is_header(first - 1):
        first -= 1
    while is_header(last + 1):
        last += 1
    rows = range(first, last + 1)
    if len(rows) > 6 or (len(rows) == 1 and top[anchor][left]):
        return None
    cells = [(at, cell) for row in rows for at, cell in enumerate(top[row]) if cell]
    named_until = max((at for at, cell in cells if role_of(cell) in DIMENSIONS), default=left)
    beyond = [at for at, _ in cells if at > named_until]
    if not beyond:
        return None
    side = range(left, min(beyond))
    # A row of data may start with an empty cell too, but has labels in the other side columns.
    if any(
        top[row][at] not in ("", top[anchor][at]) for row in range(anchor, last + 1) for at in side
    ):
        return None
    return rows, side


def _carried_on(labels: list[str]) -> list[str]:
    """A label holds until the next, as when its cell is merged."""
    carried: list[str] = []
    for label in labels:
        carried.append(label or (carried[-1] if carried else ""))
    return carried


def _unfolded(
    table: Table,
    body: pd.DataFrame,
    side: dict[int, str],
    across: list[int],
    levels: dict[str, list[str]],
) -> Table | None:
    values = body[across].to_numpy(object)
    is_numeric = np.array([any(map(_VALUE.fullmatch, row)) for row in values])
    if not is_numeric.any():
        return None
    is_filled = (values != "").any(axis=1)
    last = np.flatnonzero(is_numeric)[-1]
    is_filled[last + 1 :] = False
    is_empty_row = _empty_rows(body[max(side)], is_filled) & (values == "").all(axis=1)
    end = np.flatnonzero(is_filled | is_empty_row)[-1] + 1
    body, values, is_filled = body.iloc[:end], values[:end], is_filled[:end]
    has_values = is_filled | is_empty_row[:end]
    if len(side) == 1:
        [(at, name)] = side.items()
        *outer, inner = _nested(table, body[at], has_values)
        down = [("", labels) for labels in outer] + [(name, inner)]
    else:
        down = [(name, _carried_on(body[at].tolist())) for at, name in side.items()]
    columns = [(name, np.array(labels, dtype=object)[has_values]) for name, labels in down]
    # Rows numbered by R or pandas have a blank corner too, and their numbers are not ages.
    is_numbered = not any(side.values()) and all(map(str.isdigit, columns[-1][1]))
    if is_numbered and {kind_of(list(set(labels))) for labels in levels.values()} <= {"measure"}:
        return None
    if not any(name or kind_of(list(set(labels))) for name, labels in columns):
        return None
    _check_rows(table, body[is_filled], across)
    row, column = np.divmod(np.arange(has_values.sum() * len(across)), len(across))
    cells = [as_column(labels, row) for _, labels in columns]
    cells += [as_column(labels, column) for labels in levels.values()]
    cells.append(as_column(values[has_values].ravel(), np.arange(len(row))))
    names = [name or f"{UNNAMED}its rows, level {i}" for i, (name, _) in enumerate(columns, 1)]
    lines = body.index.to_numpy("int64")[has_values][row] + column * LINE_STRIDE
    frame = pd.DataFrame(dict(enumerate(cells)), index=lines)
    return replace(table, header=[*names, *levels, "value"], cells=frame)


def _empty_rows(labels: pd.Series, is_filled: np.ndarray) -> np.ndarray:
    """Rows of the table whose cells are all empty, as against headings and footnotes."""
    leaves = set(labels[is_filled])
    kind = kind_of(list(leaves))

    def is_leaf(label: str) -> bool:
        is_alike = label in leaves or (kind and kind_of([label]) == kind)
        return bool(label and is_alike and not is_total(label))

    is_empty = ~is_filled & labels.isin(set(filter(is_leaf, set(labels[~is_filled])))).to_numpy()
    # Below the last value, any other line ends the table.
    past = np.arange(len(labels)) > np.flatnonzero(is_filled)[-1]
    return is_empty & ~np.logical_or.accumulate(past & ~is_empty)


def _nested(table: Table, labels: pd.Series, has_values: np.ndarray) -> list[list[str]]:
    """Each row's label at each level. A row with no values heads the rows below it."""
    path: list[str] = []
    headings: list[str] = []
    paths: list[list[str]] = []
    for (line, label), is_leaf in zip(labels.items(), has_values, strict=True):
        if is_leaf:
            if len(headings) > len(path) and any(paths):
                raise table.error(line, "has more headings above it than the first row has.")
            path = path[: max(len(path) - len(headings), 0)] + headings
            headings = []
        elif label:
            headings.append(label)
        paths.append([*path, label] if is_leaf else [])
    return [[row[level] if row else "" for row in paths] for level in range(len(path) + 1)]


def _check_rows(table: Table, rows: pd.DataFrame, across: list[int]) -> None:
    if (beyond := (rows.iloc[:, across[-1] + 1 :] != "").any(axis=1)).any():
        cause = "has more cells than the header. Is a comma or a quote astray?"
        raise table.error(int(beyond.idxmax()), cause)
    delimiter = table.grid.attrs.get("delimiter") if table.grid is not None else None
    lines = rows.index[rows[across[-1]] == ""].tolist() if delimiter else []
    for line, width in zip(lines, cells_on_lines(table.source, str(delimiter), lines), strict=True):
        if width <= across[-1]:
            raise table.error(line, "has fewer cells than the header. Was it cut off?")
