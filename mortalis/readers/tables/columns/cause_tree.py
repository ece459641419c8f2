"""Arranges a column's causes as a tree: by their codes, their names, and whether they add up."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import rows_where, run_numbers
from mortalis.readers.tables.sums import Counts, find_wholes, parts_of, rounding_of, slack
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.cause_coverage import leaves_nothing
from mortalis.readers.vocabulary.cause_names import group_named, holders_by_name
from mortalis.readers.vocabulary.causes import Cause, as_rest, is_remainder
from mortalis.readers.vocabulary.lexicon import is_total
from mortalis.readers.vocabulary.text import plain

_CHAPTER = 6000  # sixty categories; no block of the ICD that is called "other" is as wide
_MOST_LABELS, _MOST_CELLS = 400, 2000


@dataclass
class CauseTree:
    entries: dict[str, Cause]  # by the label as it is typed
    nestings: list[tuple[str, str]] = field(default_factory=list)  # a part, and what holds it
    uncounted: set[str] = field(default_factory=set)  # other causes have their deaths
    has_found_total: bool = False

    @property
    def by_label(self) -> dict[str, Cause]:
        return {entry.label: entry for entry in self.entries.values()}

    def outermost(self) -> list[str]:
        nested = {part for part, whole in self.nestings if whole not in self.uncounted}
        return [k for k in self.by_label if k not in {"all", *nested, *self.uncounted}]

    def replace(self, label: str, new: Cause) -> None:
        self.entries = {k: new if e.label == label else e for k, e in self.entries.items()}


class _Deaths:
    """A column of deaths, by the labels that its causes have in a tree."""

    def __init__(self, table: Table, column: pd.Series, deaths: pd.Series, tree: CauseTree) -> None:
        self._table, self._deaths = table, deaths.to_numpy(float)
        self._labels = table.parse(column, lambda label: tree.entries[label].label).array

    def _runs(self, *roles: str) -> np.ndarray:
        keys = [self._table.column(role) for role in roles if role in self._table.roles]
        return run_numbers(keys, self._table.cells.index)

    @cached_property
    def _sums(self) -> dict[str, pd.Series]:
        """Each label's deaths of all ages, in each population that has it."""
        rows = pd.DataFrame({"of": self._runs("geo", "sex", "year", "date"), "n": self._deaths})
        rows["label"] = self._labels
        if "age" in self._table.roles:
            is_sum = rows_where(self._table.column("age"), is_total)
            rows = rows if is_sum.all() else rows[~is_sum]
        sums = rows.groupby(["label", "of"], observed=True)["n"].agg(["sum", "size"])
        return {str(k): own.droplevel(0) for k, own in sums.groupby(level=0, observed=True)}

    def compare(self, whole: str, parts: list[str]) -> int:
        """1 if the parts are more than the whole, -1 if they are less, and 0 if they sum to it."""
        own = self._sums.get(whole)
        theirs = [self._sums[part] for part in parts if part in self._sums]
        if own is None or not theirs:
            return -1
        beside = pd.concat(theirs)
        beside = beside[beside.index.isin(own.index)]
        excess = beside["sum"].sum() - own["sum"].sum()
        room = slack(self._rounding, beside["size"].sum() + own["size"].sum())
        room = min(room, 0.001 * own["sum"].sum()) if self._rounding == 1 else room
        return 0 if abs(excess) <= room else int(np.sign(excess))

    @cached_property
    def _rounding(self) -> float:
        return rounding_of(self._deaths)

    def by_cell(self, labels: list[str]) -> Counts:
        cells = self._runs("geo", "sex", "year", "date", "age", "cohort")
        place = pd.Index(labels).get_indexer(self._labels.categories)[self._labels.codes]
        # Spread over the whole file, so that each of its years has some.
        step = cells.max() // _MOST_CELLS + 1
        rows = (place >= 0) & (cells % step == 0)
        values = np.zeros((len(labels), cells.max() // step + 1))
        values[place[rows], cells[rows] // step] = self._deaths[rows]
        return Counts(values, np.zeros(values.shape[1]))

    def fits(self, part: str, whole: str) -> bool:
        return self.compare(whole, [part]) <= 0


def arranged(
    table: Table,
    column: pd.Series,
    entries: dict[str, Cause],
    deaths: pd.Series | None,
    apart: set[str],
    is_of_records: bool,
) -> CauseTree:
    """The labels `apart` are known to be counted within others."""
    tree = CauseTree(dict(entries))
    counted = None if deaths is None else _Deaths(table, column, deaths, tree)
    tree.nestings = _by_codes(tree)
    if rests := _rests(table, tree, counted, is_of_records):
        known = tree.by_label
        for label in rests:
            tree.replace(label, as_rest(known[label], known.values()))
        tree.nestings = _by_codes(tree)
        counted = None if deaths is None else _Deaths(table, column, deaths, tree)
    _set_aside_what_cuts_across(table, tree)
    if counted:
        _step_aside(tree, counted)
        if any(map(_is_only_named, tree.entries.values())):
            _by_sums(table, tree, counted, apart)
            _by_names(table, tree, counted, apart)
    return tree


def _by_codes(tree: CauseTree) -> list[tuple[str, str]]:
    return icd.nestings({k: e.spans for k, e in tree.by_label.items() if e.spans and k != "all"})


def _children(tree: CauseTree) -> dict[str, list[str]]:
    known, holders = tree.by_label, defaultdict(list)
    for part, whole in tree.nestings:
        holders[part].append(whole)
    children = defaultdict(list)
    for part, wholes in holders.items():
        children[min(wholes, key=lambda whole: icd.size(known[whole].spans))].append(part)
    return children


def _rests(table: Table, tree: CauseTree, deaths: _Deaths | None, is_of_records: bool) -> list[str]:
    """The labels that are what the others leave of their range, and so do not hold them."""
    known, children = tree.by_label, _children(tree)
    others = [label for label, entry in known.items() if entry.says_other]
    if is_of_records:  # a person is never a subtotal
        return list({*others, *children})
    if deaths is None:
        return others
    unsure = [k for k in children if k in others or icd.is_category(known[k].spans)]
    held = [part for label in unsure for part in children[label]]
    if held and deaths.compare("all", tree.outermost()) == 0:
        found = []
    elif held and deaths.compare("all", [*tree.outermost(), *held]) == 0:
        found = unsure
    else:
        found = [
            label
            for label in unsure
            if icd.size(known[label].spans) >= _CHAPTER
            or deaths.compare(label, children[label]) > 0
        ]
    if found:
        names = ", ".join(known[label].name or label for label in found)
        table.source.note(
            "cause_is_rest",
            f"These are taken as what the other causes leave of their codes: {names[:300]}.",
        )
    return [*found, *(label for label in others if label not in children)]


def _step_aside(tree: CauseTree, deaths: _Deaths) -> None:
    """A range across groups, such as A00-R99, would hide the groups that make it up."""
    known = tree.by_label
    for label, parts in _children(tree).items():
        if known[label].group not in icd.groups() and deaths.compare(label, parts) == 0:
            tree.uncounted.add(label)


def _set_aside_what_cuts_across(table: Table, tree: CauseTree) -> None:
    """Dementia (F01, F03, G30) lies in two chapters; and in all the chapters, any cause does."""
    known = tree.by_label
    outer = [known[label] for label in tree.outermost()]
    across = []
    for entry in sorted(outer, key=lambda entry: icd.size(entry.spans)):
        if entry.spans and entry.group not in icd.groups():
            others = (e for e in outer if e is not entry and e.label not in across)
            if icd.lies_within(entry.spans, icd.joined(s for e in others for s in e.spans)):
                across.append(entry.label)
    if any(map(_is_only_named, outer)) and leaves_nothing(outer):
        has_covid = any(icd.overlap(e.codes, icd.spans_of("U07.1") or ()) for e in outer)
        across += [
            e.label
            for e in outer
            if _is_only_named(e) and not is_remainder(e)
            if has_covid or not plain(e.name).startswith("covid")
        ]
    if across:
        tree.uncounted.update(across)
        text = f"These lie within the other causes, and are not counted again: {', '.join(across)}"
        table.source.note("causes_nested", f"{text[:400]}.")


def _is_only_named(entry: Cause) -> bool:
    return not entry.spans and bool(entry.name) and entry.label != "all"


def _by_sums(table: Table, tree: CauseTree, deaths: _Deaths, apart: set[str]) -> None:
    known = tree.by_label
    labels = [label for label in tree.outermost() if label not in apart]
    if len(labels) > _MOST_LABELS or deaths.compare("all", labels) == 0:
        return
    may_be_whole = [_is_only_named(known[k]) and not is_remainder(known[k]) for k in labels]
    wholes = find_wholes(deaths.by_cell(labels), np.array(may_be_whole))
    inner = {part for parts in wholes.values() for part in parts}
    for at, parts in wholes.items():
        whole = known[labels[at]]
        is_top = "all" not in tree.by_label and at == list(wholes)[-1]
        if is_top and len({*inner, *wholes}) == len(labels) and not group_named(whole):
            what, tree.has_found_total = "all causes", True
            tree.replace(whole.label, Cause("all", "all"))
        else:
            what = "their subtotal"
            tree.uncounted.add(whole.label)
            _nest(tree, [(labels[part], whole.label) for part in parts])
        table.source.note(
            "cause_is_sum",
            f'"{whole.name[:100]}" is the sum of {len(parts)} others, and is taken as {what}.',
        )


def _by_names(table: Table, tree: CauseTree, deaths: _Deaths, apart: set[str]) -> None:
    known = tree.by_label
    labels = [label for label in tree.outermost() if label not in apart]
    if deaths.compare("all", labels) == 0 or tree.has_found_total:
        return  # none lies within another, or they would not add up
    # A part that is too large for a whole group is found later, as a doubt.
    pairs = [
        (part, whole)
        for part, whole in holders_by_name([known[k] for k in labels])
        if not known[whole].name or deaths.fits(part, whole)
    ]
    labels = [label for label in labels if label not in dict(pairs)]
    if deaths.compare("all", labels) > 0 and len(labels) <= _MOST_LABELS:
        parts = parts_of(deaths.by_cell([*labels, "all"]), len(labels), np.arange(len(labels)))
        spare = [label for at, label in enumerate(labels) if at not in parts]
        if parts and all(_is_only_named(known[label]) for label in spare):
            pairs += [(label, "all") for label in spare]
        elif parts and all(_is_only_named(known[labels[at]]) for at in parts):
            pairs += [(labels[at], "all") for at in parts]  # a coarser list beside our groups
    _nest(tree, pairs)
    if pairs:
        within = ", ".join(f"{known[part].name or part} in {whole}" for part, whole in pairs)
        text = f"These lie within other causes, and are not counted again: {within[:400]}."
        table.source.note("causes_nested", text)
    unplaced = [
        known[label].name
        for label in labels
        if label not in dict(pairs) and _is_only_named(known[label])
        if not (group_named(known[label]) or is_remainder(known[label]))
    ]
    if unplaced and len(labels) > 1 and deaths.compare("all", labels) != 0:
        table.source.note(
            "causes_apart",
            f"These are taken to lie outside the other causes: {', '.join(unplaced)[:300]}. If one"
            " does not, give its ICD codes under input.labels.cause.",
        )


def _nest(tree: CauseTree, pairs: list[tuple[str, str]]) -> None:
    tree.nestings += pairs
    for part, whole in pairs:
        if (entry := tree.by_label[part]).name and not entry.within:
            tree.replace(part, entry._replace(within=whole))
