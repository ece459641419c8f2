"""PC-Axis (.px): keywords that list each dimension's labels, then the values in their order."""

import math
import re

import numpy as np
import pandas as pd

from mortalis.readers.containers import limits
from mortalis.readers.containers.cube import Cube
from mortalis.readers.containers.grid import LINE_STRIDE, as_column
from mortalis.readers.containers.source import Source

_OPENING = re.compile(r'\s*[A-Z][A-Z-]{3,20}\s*=\s*("|\d+;)')
_ENTRY = re.compile(r'\s*+([\w-]++)\s*+(\[[^\]]*+\])?\s*+(\((?:"[^"]*+"|[^)"])*+\))?\s*+=')
_TEXT = re.compile(r'((?:"[^"]*+"|[^;"])*+);')

Keywords = dict[tuple[str, ...], list[str]]


def read_pc_axis(source: Source) -> Cube | None:
    if not _OPENING.match("\n".join(source.first_lines[:5])):
        return None
    text = (source.utf8 or b"").decode()
    keywords, start = _keywords(source, text)
    names = keywords.get(("STUB",), []) + keywords.get(("HEADING",), [])
    if any(key[0] == "KEYS" for key in keywords):
        raise source.error(None, "this PC-Axis file lists its rows by KEYS. Get it as CSV.")
    missing = [name for name in names if not keywords.get(("VALUES", name))]
    if missing or not names:
        what = f'VALUES("{missing[0]}")' if missing else "STUB or HEADING"
        raise source.error(None, f"this PC-Axis file has no {what}.")
    labels = [keywords["VALUES", name] for name in names]
    values, lines = _values(source, text, start, math.prod(map(len, labels)))
    order = np.arange(len(values))
    columns, size = [as_column(values, order)], 1
    for dimension in reversed(labels):  # the last dimension runs fastest
        columns.insert(0, as_column(dimension, order // size % len(dimension)))
        size *= len(dimension)
    cells = pd.DataFrame(dict(enumerate(columns)), index=lines + order * LINE_STRIDE)
    titles = [
        " ".join(keywords.get((key,), [])) for key in ("SUBJECT-AREA", "TITLE", "CONTENTS", "UNITS")
    ]
    publisher = " ".join(keywords["SOURCE",]) if ("SOURCE",) in keywords else None
    return Cube(names, cells, [title for title in titles if title], publisher)


def _keywords(source: Source, text: str) -> tuple[Keywords, int]:
    """Those in the file's first language, and where its data start."""
    keywords: Keywords = {}
    at = 0
    while entry := _ENTRY.match(text, at):
        if entry[1].upper() == "DATA":
            return keywords, entry.end()
        if not (value := _TEXT.match(text, entry.end())):
            break
        if not entry[2]:
            keywords[entry[1].upper(), *_strings(entry[3] or "")] = _strings(value[1])
        at = value.end()
    line = text.count("\n", 0, at) + 1
    raise source.error(line, "this PC-Axis file is cut off or damaged before its DATA.")


def _strings(text: str) -> list[str]:
    """A long string is written in pieces, with no comma between them."""
    strings: list[str] = []
    for before, piece in re.findall(r'([^"]*+)"([^"]*+)"', text):
        if strings and "," not in before:
            strings[-1] += piece
        else:
            strings.append(piece)
    return [" ".join(string.split()) for string in strings]


def _values(source: Source, text: str, start: int, count: int) -> tuple[list[str], np.ndarray]:
    if count > limits.CELLS:
        raise source.error(None, f"has more than {limits.CELLS:,} cells, which is the limit.")
    data = re.split(r";\s*(?:$|[A-Za-z])", text[start:], maxsplit=1)
    rows = [re.split(r"[\s;]+", line.strip(" \t;")) for line in data[0].split("\n")]
    rows = [[value.strip('"') for value in row if value] for row in rows]
    values = [value for row in rows for value in row]
    first = text.count("\n", 0, start) + 1
    if len(values) != count or len(data) == 1:
        cause = f"DATA has {len(values):,} values, and its dimensions call for {count:,}"
        cause = cause if len(values) != count else "DATA has no closing semicolon"
        raise source.error(first + len(rows) - 1, f"{cause}. Was it cut off?")
    # By the standard, a dash is nil, and one to six dots are kinds of missing value.
    values = ["0" if value == "-" else value if value.strip(".") else "" for value in values]
    return values, np.repeat(np.arange(first, first + len(rows)), list(map(len, rows)))
