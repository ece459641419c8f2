"""PC-Axis (.px): keywords that list each dimension's labels, then the values in their order.

As in Statistics Sweden's PX-file format specification (2013).
"""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from mortalis.readers.containers.cube import About, Cube, Dimension
from mortalis.readers.containers.pc_axis_data import read_data, read_keyed_data
from mortalis.readers.containers.source import Source

_OPENING = re.compile(r'\s*[A-Z][A-Z-]{3,20}\s*=\s*("|\w+\s*;)')
_CODEPAGE = re.compile(rb'\bCODEPAGE\s*=\s*"([\w -]{1,30})"')
_ENTRY = re.compile(r'[\s;]*+([\w-]++)\s*+(?:\[([^\]]*+)\])?\s*+(\((?:"[^"]*+"|[^)"])*+\))?\s*+=')
_TEXT = re.compile(r'((?:"[^"]*+"|[^;"])*+);')


@dataclass
class _Keywords:
    """What is not translated stands in the first language, whose code here is empty."""

    texts: dict[tuple[str, ...], str]  # by keyword, language, and the names in its brackets
    language: str = ""

    def raw(self, keyword: str, *names: tuple[str, str]) -> str:
        """Each name is given in the first language and in the chosen one."""
        own = self.texts.get((keyword, self.language, *(name[1] for name in names)))
        return own or self.texts.get((keyword, "", *(name[0] for name in names)), "")

    def text(self, keyword: str, *names: tuple[str, str]) -> str:
        raw = self.raw(keyword, *names)
        return " ".join(_strings(raw)) if '"' in raw else raw

    def pairs(self, keyword: str, *names: tuple[str, str]) -> list[tuple[str, str]]:
        first = _strings(replace(self, language="").raw(keyword, *names))
        own = _strings(self.raw(keyword, *names))
        return list(zip(first, own if len(own) == len(first) else first, strict=True))


def read_pc_axis(source: Source, languages: Collection[str]) -> Cube | None:
    """In the first of its languages that is one of these."""
    source = _decoded(source)
    if not _OPENING.match("\n".join(source.first_lines[:5])):
        return None
    text = (source.utf8 or b"").decode()
    keywords, start = _keywords(source, text)
    first = keywords.text("LANGUAGE").lower()
    offered = [first, *_strings(keywords.raw("LANGUAGES").lower())]
    language = next((code for code in offered if code[:2] in languages), first)
    keywords.language = "" if language == first else language
    stub = keywords.pairs("STUB")
    if not (names := stub + keywords.pairs("HEADING")):
        raise source.error(None, "this PC-Axis file has no STUB or HEADING.")
    dimensions = [_dimension(source, keywords, name) for name in names]
    data, line = text[start:], text.count("\n", 0, start) + 1
    if any(key[0] == "KEYS" for key in keywords.texts):
        keys = [_keys(source, keywords, name) for name in stub]
        positions, values, lines = read_keyed_data(source, data, line, dimensions, keys)
    else:
        positions, values, lines = read_data(source, data, line, dimensions)
    titles = [keywords.text(key) for key in ("SUBJECT-AREA", "DESCRIPTION", "TITLE", "CONTENTS")]
    if keywords.text("TITLE"):  # a description is of the whole table, and not of this extract
        del titles[1]
    cube = Cube(
        dimensions,
        positions,
        values,
        lines,
        titles=list(filter(None, titles)),
        notes=list(filter(None, keywords.text("NOTEX").split("#"))),
        publisher=keywords.text("SOURCE"),
        contact=f"{keywords.text('CONTACT')} {keywords.text('LINK')}",
        language=first[:2],
        about=_about(keywords),
    )
    cube.filled(source, "0")  # with KEYS, rows of zeros are left out
    return cube


def _decoded(source: Source) -> Source:
    """By its CODEPAGE, unless it has since been saved as UTF-8."""
    if found := _CODEPAGE.search(source.content, 0, 10_000):
        try:
            source.content.decode()
        except UnicodeError:
            with suppress(LookupError, UnicodeError):
                name = found[1].decode().lower()
                # Windows writes its own letters under these names.
                name = "cp1252" if name in ("iso-8859-1", "latin1") else name
                return replace(source, member=source.content.decode(name).encode())
    return source


def _keywords(source: Source, text: str) -> tuple[_Keywords, int]:
    """And where the data start."""
    texts: dict[tuple[str, ...], str] = {}
    at = 0
    while entry := _ENTRY.match(text, at):
        if entry[1].upper() == "DATA":
            return _Keywords(texts), entry.end()
        if not (value := _TEXT.match(text, entry.end())):
            break
        language = (entry[2] or "").strip('" ').lower()
        texts[entry[1].upper(), language, *_strings(entry[3] or "")] = value[1].strip()
        at = value.end()
    line = text.count("\n", 0, at) + 1
    raise source.error(line, "this PC-Axis file is cut off or damaged before its DATA.")


def _strings(text: str) -> list[str]:
    """A long string is written in pieces, with no comma between them."""
    parts = text.split('"')
    strings: list[str] = []
    for before, piece in zip(parts[::2], parts[1::2], strict=False):
        if strings and "," not in before:
            strings[-1] += piece
        else:
            strings.append(piece)
    return [" ".join(string.split()) for string in strings]


def _dimension(source: Source, keywords: _Keywords, name: tuple[str, str]) -> Dimension:
    periods = _periods(keywords.raw("TIMEVAL", name))
    if not (pairs := keywords.pairs("VALUES", name) or [(period, period) for period in periods]):
        raise source.error(None, f'this PC-Axis file has no VALUES("{name[0]}").')
    labels = [own for _, own in pairs]
    choices = (periods, _strings(keywords.raw("CODES", name)), labels)
    codes = next(codes for codes in choices if len(codes) == len(labels))
    dimension = Dimension(name[0], name[1], codes, labels)
    if keywords.raw("TIMEVAL", name):
        dimension.role = "time"
    elif keywords.text("CONTVARIABLE") in name:
        dimension.role = "metric"
        dimension.about = [_about(keywords, pair) for pair in pairs]
    elif keywords.raw("MAP", name):
        dimension.role = "geo"
    elimination = keywords.text("ELIMINATION", name)
    dimension.total = next((at for at, pair in enumerate(pairs) if elimination in pair), None)
    dimension.is_summable = dimension.total is None and elimination.upper() == "YES"
    return dimension


def _periods(timeval: str) -> list[str]:
    """`TLIST(A1),"1994","1995"`, or `TLIST(A1,"1994"-"1996")`. Shorter ones keep their letter."""
    if not (scale := re.match(r"TLIST\s*\(\s*([AHQMW])1", timeval, re.IGNORECASE)):
        return []
    periods = re.findall(r"\d{4,6}", timeval)
    if scale[1].upper() != "A":
        return [f"{period[:4]}{scale[1].upper()}{period[4:]}" for period in periods]
    if ends := re.search(r'(\d{4})"?\s*-\s*"?(\d{4})', timeval):
        return list(map(str, range(int(ends[1]), int(ends[2]) + 1)))
    return periods


def _about(keywords: _Keywords, *content: tuple[str, str]) -> About:
    unit, period, kind = (
        keywords.text(key, *content) or keywords.text(key)
        for key in ("UNITS", "REFPERIOD", "STOCKFA")
    )
    return About(unit, reference_period=period, is_average=kind.upper() == "A")


def _keys(source: Source, keywords: _Keywords, name: tuple[str, str]) -> dict[str, int]:
    """The position of each key that may start a row. They are in the first language."""
    keyword = keywords.text("KEYS", name).upper()
    if keyword not in ("VALUES", "CODES"):
        cause = f'this PC-Axis file needs KEYS("{name[0]}"), as VALUES or CODES.'
        raise source.error(None, cause)
    return {first: at for at, (first, _) in enumerate(keywords.pairs(keyword, name))}
