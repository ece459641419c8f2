"""Gives each place one code or spelling, in all the files of a dataset."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import pyarrow as pa

from mortalis.common.messages import first_few
from mortalis.readers.file import File
from mortalis.readers.places.lists import Sizes, matched
from mortalis.readers.places.sizes import counts_of, sample_of, sizes_of
from mortalis.readers.tables.columns.places import PlaceColumn
from mortalis.readers.vocabulary.places import listed_places, places_called

_NUMBER = re.compile(r"(\d+)(?:\.0)?", re.ASCII)
_SHOWN = 6


def with_places_matched(read: Sequence[tuple[File, list[PlaceColumn]]]) -> Iterator[File]:
    labels = list(dict.fromkeys(k for _, own in read for column in own for k in column.labels))
    tree = [row for file, _ in read for row in _tree_of(file)]
    named = [row[name] for row in tree for name in ("geo", "parent") if row[name]]

    @cache
    def sizes() -> dict[str, float]:
        tables = (file.tables.get("observations") for file, _ in read)
        counts = counts_of([sample_of(rows) for rows in tables if rows], labels)
        return dict(zip(labels, sizes_of(counts), strict=True))

    columns = [column for file, own in read if file.options.places == "auto" for column in own]
    codes = _codes(columns, labels, sizes)
    zeros = _with_their_zeros([file for file, _ in read], [*labels, *named])
    for file, own in read:
        typed = {label for column in own for label in column.labels}
        listed = codes if file.options.places == "auto" else {}
        ours = {label: listed.get(label) or zeros.get(label, label) for label in typed}
        file = file.with_places(ours)
        unlisted = frozenset(ours[label] for label in typed if label not in listed)
        file = replace(file, has_typed_places=True, own_places=unlisted)
        if "given_places" in file.tables:
            file = _with_its_tree_matched(file, labels, listed, zeros)
        yield _noted(
            file, {k: ours[k] for k in sorted(typed) if ours[k] != k}, typed - listed.keys()
        )


def _codes(columns: list[PlaceColumn], labels: list[str], sizes: Sizes) -> dict[str, str]:
    """One label alone shows no list, so it goes by all of the dataset's."""
    given = {label: code for column in columns for label, code in column.codes.items()}
    found: dict[str, str] = {}
    refused: set[str] = set()
    for own in dict.fromkeys(tuple(c.labels) for c in columns if len(c.labels) > 1):
        codes = matched(own, {k: given[k] for k in own if k in given}, sizes)
        found |= codes
        refused |= {label.casefold() for label in own if label not in codes}
    if lone := {c.labels[0] for c in columns if len(c.labels) == 1} - found.keys():
        found |= {k: code for k, code in matched(labels, given, sizes).items() if k in lone}
    return {label: code for label, code in found.items() if label.casefold() not in refused}


def _with_their_zeros(files: list[File], labels: list[str]) -> dict[str, str]:
    """1001 is 01001, unless a file has both in one year."""
    forms: dict[int, set[str]] = {}
    for label in labels:
        if number := _NUMBER.fullmatch(label):
            forms.setdefault(int(number[1]), set()).add(label)
    rivals = {label: number for number, own in forms.items() if len(own) > 1 for label in own}
    for file in files if rivals else ():
        if rows := file.tables.get("observations"):
            cells = rows.group_by(["geo", "year", "measure"]).aggregate([]).to_pandas()
            cells = cells.assign(geo=cells["geo"].map(rivals)).dropna(subset="geo")
            for number in cells["geo"][cells.duplicated()]:
                forms.pop(int(number), None)
    return {
        label: max(forms[number], key=lambda form: (form.isdigit(), len(form)))
        for label, number in rivals.items()
        if number in forms
    }


def _tree_of(file: File) -> list[dict]:
    return file.tables["given_places"].to_pylist() if "given_places" in file.tables else []


def _with_its_tree_matched(
    file: File, labels: list[str], codes: Mapping[str, str], zeros: Mapping[str, str]
) -> File:
    """Its places go by the spelling that the counts have."""
    rows = _tree_of(file)
    spellings = {label.casefold(): codes.get(label) or zeros.get(label, label) for label in labels}
    children = {row["geo"].casefold() for row in rows if row["parent"]}
    tops = {row["parent"].casefold() for row in rows if row["parent"]} - children
    in_use, own = _with_parents(_with_parents(set(codes.values()))), set()

    for row in rows:  # the counts may go by the tree's names
        if row["geo"].casefold() not in spellings and (row["name"] or "").casefold() in spellings:
            spellings[row["geo"].casefold()] = spellings[row["name"].casefold()]

    def spelt(label: str) -> str:
        if (key := label.casefold()) not in spellings:
            # A place with no counts is of a list if its fellows are, or if it is a country on top.
            known = [
                place["geo"]
                for place in (places_called(label) if file.options.places == "auto" else [])
                if place["geo"] in in_use or (tops == {key} and place["level"] == "country")
            ]
            spellings[key] = known[0] if known else zeros.get(label, label)
            own.update([] if known else [spellings[key]])
        return spellings[key]

    for row in rows:
        row["geo"], row["parent"] = spelt(row["geo"]), row["parent"] and spelt(row["parent"])
    tree = pa.Table.from_pylist(rows, file.tables["given_places"].schema)
    return replace(file, tables={**file.tables, "given_places": tree}, own_places=frozenset(own))


def _with_parents(listed: set[str]) -> set[str]:
    return listed | {listed_places()[geo]["parent"] for geo in listed} - {""}


def _noted(file: File, changed: dict[str, str], typed: set[str]) -> File:
    some = partial(first_few, limit=_SHOWN)
    if listed := [
        f"{k} as {geo} ({listed_places()[geo]['level']})"
        for k, geo in changed.items()
        if k not in typed
    ]:
        text = f"Its places are matched to our lists: {some(listed)}. If they are others of those"
        file = file.with_note("places_matched", f"{text} names, set `input: {{places: as_typed}}`.")
    if numbers := [f"{k} as {geo}" for k, geo in changed.items() if k in typed]:
        text = (
            f"These codes have lost a zero or gained a decimal, and are read so: {some(numbers)}."
        )
        file = file.with_note("place_codes_mended", text)
    namesakes = sorted(k for k in typed if file.options.places == "auto" and places_called(k))
    if namesakes:
        text = f"The other places are not of our lists, so nor are these: {some(namesakes)}."
        file = file.with_note("places_not_matched", text)
    return file
