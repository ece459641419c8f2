"""Age labels: `7`, `1-4`, `85+`, `De 1 a 4 años`, `Y_GE90` and the like."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from mortalis.readers.containers.grid import labels_of, rewritten, run_numbers, spread
from mortalis.readers.tables.table import Table, without_marks
from mortalis.readers.vocabulary.ages import AgeGroup, parse_age
from mortalis.readers.vocabulary.excel_dates import groups_behind, restore_groups
from mortalis.readers.vocabulary.text import Unreadable
from mortalis.settings.section import OLDEST_AGE


def read_ages(
    table: Table,
    column: pd.Series,
    series: pd.DataFrame | None = None,
    parser: Callable[[str], AgeGroup] = parse_age,
) -> pd.DataFrame:
    """`age`, `age_width`, `age_role`, and `is_bound` for a bare number.

    `series` has the columns that tell one run of ages from another. With it a bare number is a
    lower bound; without it, a single age.
    """
    column = _without_dates(table, without_marks(column, partial(_reads, parser)), parser)
    groups = table.parse(column, parser)
    if half_open := _sharing_their_ends(labels_of(column), parser):
        table.source.note(
            "ages_half_open",
            f"Each age group ends where the next starts, so {next(iter(half_open))} is taken to"
            " leave out its last age, and so are the rest.",
        )
        groups = table.parse(column, lambda label: half_open.get(label) or parser(label))
    if asides := [label for label in labels_of(column) if parser(label).role == "aside"]:
        table.source.note(
            "rows_unused",
            f"These are not ages in years, and are not used: {', '.join(asides)[:200]}.",
        )
    age, width = spread(groups, lambda g: g.age), spread(groups, lambda g: g.width)
    is_bound = spread(groups, lambda g: g.role == "bound") == 1
    if series is not None and is_bound.any():
        # A rare cause has no row at most ages, so its bounds are those of all the causes.
        keys = [series[name] for name in series if name not in ("cause", "cause_label")]
        run = pd.Series(run_numbers(keys, series.index), index=series.index)
        is_open = age.notna() & width.isna()
        width = width.mask(is_bound, _width_to_next(run, age, is_open))
    roles = ["group", "total", "unknown", "aside"]
    role = spread(groups, lambda g: roles.index(g.role.replace("bound", "group")))
    return pd.DataFrame(
        {
            "age": age,
            "age_width": width,
            "age_role": pd.Categorical.from_codes(role.astype(int), roles),
            "is_bound": is_bound,
        }
    )


def _reads(parser: Callable[[str], AgeGroup], label: str) -> bool:
    """A date that was an age group is left as it is."""
    try:
        return bool(parser(label))
    except Unreadable:
        return bool(groups_behind(label))


def _sharing_their_ends(
    labels: list[str], parser: Callable[[str], AgeGroup]
) -> dict[str, AgeGroup]:
    """The groups of a table that runs 0-1, 1-5, 5-10, as life tables often do."""
    groups = {label: parser(label) for label in labels}
    ranges = {
        label: (group.age, group.age + group.width - 1)
        for label, group in groups.items()
        if group.age is not None and group.width and len(re.findall(r"\d+", label)) == 2
        if group.width > 1 and re.findall(r"\d+", label)[1] != str(group.age + group.width)
    }
    starts = {first for first, _ in ranges.values()}
    ends = sorted(last for _, last in ranges.values())
    if len(ends) < 3 or not starts.issuperset(ends[:-1]):
        return {}
    return {label: AgeGroup(first, last - first) for label, (first, last) in ranges.items()}


def _without_dates(table: Table, column: pd.Series, parser: Callable[[str], AgeGroup]) -> pd.Series:
    """Undoes a spreadsheet's reading of `1-4` as a date, where the other groups leave no doubt."""
    intact, dates = [], []
    for label in labels_of(column):
        try:
            intact.append(parser(label))
        except Unreadable:
            if groups_behind(label):
                dates.append(label)
    if not dates:
        return column
    spans = {(g.age, g.age + (g.width or OLDEST_AGE)) for g in intact if g.age is not None}
    if not (groups := restore_groups(dates, spans)):
        raise table.bad_cell(
            column,
            dates[0],
            "a spreadsheet may have turned an age group into a date. Say which group in"
            f' mortalis.yml, like `input: {{labels: {{age: {{"{dates[0]}": "1-4"}}}}}}`.',
        )
    changes = ", ".join(f"{date} as {group}" for date, group in groups.items())
    table.source.note(
        "ages_from_dates", f"A spreadsheet turned age groups into dates. They are read: {changes}."
    )
    return rewritten(column, [groups.get(text.strip(), text) for text in column.cat.categories])


def _width_to_next(run: pd.Series, age: pd.Series, is_open: pd.Series) -> pd.Series:
    """Each bound runs to the next, and the last is open, unless a row is plainly missing.

    Widening a group over a missing row would set its deaths against too many people.
    """
    keys = pd.DataFrame({"run": run, "age": age})
    bounds = keys.dropna().drop_duplicates().sort_values(["run", "age"])
    step = bounds.groupby("run")["age"].shift(-1) - bounds["age"]
    before, after = step.groupby(bounds["run"]).shift(1), step.groupby(bounds["run"]).shift(-1)
    last_single = bounds["age"].where(step == 1).groupby(bounds["run"]).transform("max")
    stops_early = step.isna() & (bounds["age"] < min(75, age.max()))
    bounds["width"] = np.select(
        [
            (step > 1) & (bounds["age"] < last_single),
            (step > 1) & (last_single > 5) & ((bounds["age"] % 5 > 0) | (step % 5 > 0)),
            (step > 1) & (before == 1) & (bounds["age"] > 5) & after.isna(),
            (step > 5) & (before == 5) & (after == 5),
            stops_early | (step.isna() & bounds["run"].isin(run[is_open])),
        ],
        [1, 1, 1, 5, 1],
        step,
    )
    return keys.merge(bounds, how="left", on=["run", "age"])["width"].set_axis(age.index)
