"""Works out, from all of a dataset's files, the labels that each detailed cause is the sum of."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mortalis.readers.file import File
from mortalis.readers.tables.columns.causes import has_every_death
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.cause_groups import COVID, CauseList, finest
from mortalis.readers.vocabulary.causes import Cause

MEMBERS = pa.schema(
    {
        **dict.fromkeys(["geo", "sex"], pa.string()),
        "year": pa.int32(),
        **dict.fromkeys(["cause", "name", "parent", "cause_label"], pa.string()),
        **dict.fromkeys(["first_age", "age_limit"], pa.int32()),  # those of the label's file
        "has_every_death": pa.bool_(),
    }
)
_KEY = ["geo", "sex", "year"]
_OPEN = 999


class CauseLists:
    def __init__(self, groups: Mapping[str, Sequence[str]]) -> None:
        self._groups = groups
        self._entries: dict[str, Cause] = {}
        self._sums: list[pd.DataFrame] = []

    def add(self, file: File) -> None:
        if not file.causes or not (rows := file.tables.get("observations")):
            return
        rows = rows.filter(pc.field("cause_label").is_valid() & pc.field("age").is_valid())
        if not rows:
            return
        self._entries |= file.causes
        limit = pc.max(pc.add(rows["age"], rows["age_width"]).fill_null(_OPEN)).as_py()
        ages = {
            "first_age": pc.min(rows["age"]).as_py(),
            "age_limit": _OPEN if limit >= 100 else limit,
        }
        sums = rows.group_by([*_KEY, "cause_label"]).aggregate([("value", "sum")])
        self._sums.append(sums.to_pandas().assign(**ages))

    def members(self) -> pa.Table:
        if not (self._sums and (self._groups or any(e.name for e in self._entries.values()))):
            return MEMBERS.empty_table()
        wider, rows = self._wider(), []
        sums = pd.concat(self._sums).sort_values("age_limit")
        for key, given in sums.drop_duplicates([*_KEY, "cause_label"], keep="last").groupby(_KEY):
            deaths = dict(zip(given["cause_label"], given["value_sum"].fillna(0), strict=True))
            ages = dict(
                zip(deaths, zip(given["first_age"], given["age_limit"], strict=True), strict=True)
            )
            causes = self._listed(deaths, wider)
            rows += [
                (
                    *key,
                    *member,
                    *ages.get(member[-1], next(iter(ages.values()))),
                    causes.has_every_death,
                )
                for member in self._detailed(causes)
            ]
        return pa.Table.from_pandas(pd.DataFrame(rows, columns=MEMBERS.names), MEMBERS, False)

    def _wider(self) -> dict[str, list[str]]:
        coded = {k: e.spans for k, e in self._entries.items() if e.spans and e.group != "all"}
        wider: dict[str, list[str]] = {label: [] for label in self._entries}
        sizes = {label: sum(b - a for a, b in spans) for label, spans in coded.items()}
        for part, whole in sorted(icd.nestings(coded), key=lambda pair: sizes[pair[1]]):
            wider[part].append(whole)
        return wider

    def _listed(self, deaths: dict[str, float], wider: dict[str, list[str]]) -> CauseList:
        entries = {k: self._entries[k] for k in deaths if k in self._entries and k != "all"}
        within = {label: [whole for whole in wider[label] if whole in entries] for label in entries}
        parts = sorted(finest(within))
        sums = pd.Series({label: deaths[label] for label in [*parts, "all"] if label in deaths})
        # One in a hundred may be of no known cause; more may have been left out.
        adds_up = "all" not in sums or sums.drop("all").sum() >= 0.99 * sums["all"]
        is_complete = bool(adds_up) and has_every_death([entries[label] for label in parts], sums)
        return CauseList(entries, within, is_complete)

    def _detailed(self, causes: CauseList) -> Iterator[tuple[str, str, str | None, str | None]]:
        """Each cause, its name, its parent, and one of its labels."""
        for label, entry in causes.entries.items():
            if entry.name and label not in self._groups:
                yield label, entry.name, causes.parent(label), label
        for name, codes in {**COVID, **self._groups}.items():
            members = causes.members(codes)
            if name in self._groups and members is not None:
                labels: list[str | None] = [*members]
                yield from ((name, name, None, label) for label in labels or [None])
            elif name in COVID and name not in {*causes.entries, *self._groups}:
                # Some offices report only the cases in which the virus was identified.
                title = "COVID-19" if members else f"COVID-19 ({codes[0]} alone)"
                members = members or causes.members(codes[:1]) or []
                yield from ((name, title, None, label) for label in members)
