"""Codes that are only part of their group in one file may be all of it with those of another."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mortalis.common.errors import InputError
from mortalis.readers.file import File
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.cause_coverage import has_every_death, parts_of_groups
from mortalis.readers.vocabulary.causes import Cause

_KEY = ["geo", "sex", "year"]
_NOTE = "cause_is_part"


def with_causes_regrouped(files: Iterable[File | InputError]) -> Iterator[File | InputError]:
    waiting, sums, entries = [], [], dict[str, Cause]()
    for file in files:
        if isinstance(file, File) and file.causes and (rows := file.tables.get("observations")):
            entries |= file.causes
            counted = rows.filter(pc.field("cause").is_valid() & pc.field("age").is_valid())
            by_label = counted.group_by([*_KEY, "cause_label"]).aggregate([("value", "sum")])
            sums.append(by_label.to_pandas().assign(file=file.name))
            if _NOTE in file.note_codes and file.options.causes_are != "some":
                waiting.append(file)
                continue
        yield file
    groups = _whole_groups(pd.concat(sums), entries) if waiting and sums[1:] else pd.DataFrame()
    for file in waiting:
        yield file if groups.empty else _regrouped(file, groups)


def _whole_groups(sums: pd.DataFrame, entries: dict[str, Cause]) -> pd.DataFrame:
    """The group of each label that has one, in the populations that are in several files."""
    found = []
    sums = sums[sums.groupby(_KEY)["file"].transform("nunique") > 1]
    nestings = icd.nestings({k: e.spans for k, e in entries.items() if e.spans and k != "all"})
    for key, own in sums.groupby(_KEY):
        deaths = own.groupby("cause_label")["value_sum"].max().to_dict()
        for part in {part for part, whole in nestings if whole in deaths} & deaths.keys():
            del deaths[part]
        given = [entries[label] for label in deaths if label in entries and label != "all"]
        parts = [] if has_every_death(given, deaths) else parts_of_groups(given)
        found += [(*key, e.label, e.group) for e in given if e.label not in parts]
    return pd.DataFrame(found, columns=[*_KEY, "cause_label", "group"])


def _regrouped(file: File, groups: pd.DataFrame) -> File:
    rows = file.tables["observations"]
    cells = rows.select([*_KEY, "cause_label", "cause"]).to_pandas().merge(groups, how="left")
    causes = cells["cause"].mask(
        (cells["cause"] == "other") & cells["group"].notna(), cells["group"]
    )
    rows = rows.set_column(rows.column_names.index("cause"), "cause", pa.array(causes, pa.string()))
    file = replace(file, tables={**file.tables, "observations": rows})
    left = cells["cause_label"][causes == "other"].unique()
    if any(file.causes[label].may_be_part for label in left if label in file.causes):
        return file
    notes = [pair for pair in zip(file.notes, file.note_codes, strict=True) if pair[1] != _NOTE]
    return replace(file, notes=[text for text, _ in notes], note_codes=[code for _, code in notes])
