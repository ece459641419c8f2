"""Whether a list of causes has all deaths."""

from collections.abc import Collection, Mapping
from typing import Literal

from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.cause_names import group_named
from mortalis.readers.vocabulary.causes import UNKNOWN, Cause, is_remainder

Coverage = Literal["all", "some", "unknown"]

_ADDS_UP = 0.99
# No population is without these.
_LEADING = {"neoplasms", "circulatory", "respiratory", "external"}


def has_every_death(given: Collection[Cause], deaths: Mapping[str, float]) -> bool:
    """In its coded causes, so that a code that is not listed had none. `deaths` may have `all`."""
    if any(map(is_remainder, given)):
        return False
    if "all" not in deaths:
        return _is_tally(given)
    listed = sum(deaths.values()) - deaths["all"]
    return listed >= (0.9 if _is_tally(given) else _ADDS_UP) * deaths["all"]


def coverage_of(given: Collection[Cause]) -> Coverage:
    """What the labels alone show, of causes that do not overlap."""
    given = [cause for cause in given if cause.label not in ("all", UNKNOWN)]
    if len(given) < 2:
        return "some"
    if _is_tally(given) or any(is_remainder(c) and not group_named(c) for c in given):
        return "all"
    codes = [span for cause in given for span in cause.codes]
    touched = {group_named(cause) for cause in given if not cause.codes} | {
        group for group, spans in icd.groups().items() if icd.overlap(tuple(codes), spans)
    }
    covered = {group for group in icd.groups() if group != "other" and icd.covers(codes, group)}
    if "other" in touched and len(covered) == len(icd.groups()) - 1:
        return "all"
    could_be_all = None in touched or _LEADING.issubset(touched) or _is_tally(given, 8, 4)
    return "unknown" if could_be_all else "some"


def _is_tally(given: Collection[Cause], codes: int = 30, groups: int = 7) -> bool:
    """So many single codes, in so many groups, are a list of each code that occurred."""
    single = [cause for cause in given if icd.category_of(cause.spans)]
    is_long = len(single) >= max(codes, 0.8 * len(given))
    return is_long and len({cause.group for cause in single}) >= groups
