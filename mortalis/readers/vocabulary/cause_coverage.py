"""Whether a list of causes has all deaths."""

from collections.abc import Collection, Mapping
from typing import Literal

from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.cause_names import group_named
from mortalis.readers.vocabulary.causes import UNKNOWN, Cause, is_remainder

Coverage = Literal["all", "some", "unknown"]
Deaths = Mapping[str, float]  # by label; it may have `all`

_ADDS_UP = 0.99
_LEADING = {"neoplasms", "circulatory", "respiratory", "external"}
_FEW_DEATHS = 500  # of which none may be of one of the leading groups
_RARE = 10


def has_every_death(given: Collection[Cause], deaths: Deaths) -> bool:
    """In its coded causes, so that a code that is not listed had none."""
    if any(map(is_remainder, given)):
        return False
    if "all" not in deaths:
        return _is_tally(given, deaths)
    listed = sum(deaths.values()) - deaths["all"]
    return listed >= (0.9 if _is_tally(given, deaths) else _ADDS_UP) * deaths["all"]


def parts_of_groups(given: Collection[Cause]) -> list[str]:
    """The labels whose codes, even together, are not all of their group."""
    parts = []
    for group in sorted({cause.group for cause in given if cause.may_be_part}):
        own = [cause for cause in given if cause.group == group]
        if not icd.covers([span for cause in own for span in cause.spans], group):
            parts += [cause.label for cause in own]
    return parts


def coverage_of(given: Collection[Cause], deaths: Deaths) -> Coverage:
    """What the labels show, of causes that do not overlap."""
    given = [cause for cause in given if cause.label not in ("all", UNKNOWN)]
    if len(given) < 2:
        return "some"
    if _is_tally(given, deaths) or has_rest(given):
        return "all"
    codes = [span for cause in given for span in cause.codes]
    touched = {group_named(cause) for cause in given if not cause.codes} | {
        group for group, spans in icd.groups().items() if icd.overlap(tuple(codes), spans)
    }
    if "other" in touched and _covers_the_nine(codes):
        return "all"
    is_small_tally = _is_tally(given, deaths, codes=8, groups=4)
    return "unknown" if None in touched or _LEADING.issubset(touched) or is_small_tally else "some"


def has_rest(given: Collection[Cause]) -> bool:
    """`Other causes` is the rest of all deaths, and `Other cancers` is not."""
    return any(is_remainder(cause) and not group_named(cause) for cause in given)


def leaves_nothing(given: Collection[Cause]) -> bool:
    """Whether the codes cover every chapter, so that no other cause can lie outside them."""
    codes = [span for cause in given for span in cause.codes]
    chapters = (
        icd.spans_of(code) or () for code in ("D61", "L89", "M81", "N18", "P07", "Q24", "R99")
    )
    has_the_rest = all(icd.overlap(tuple(codes), chapter) for chapter in chapters)
    return has_the_rest and _covers_the_nine(codes)


def _covers_the_nine(codes: list[tuple[int, int]]) -> bool:
    return all(icd.covers(codes, group) for group in icd.groups() if group != "other")


def _is_tally(given: Collection[Cause], deaths: Deaths, codes: int = 30, groups: int = 7) -> bool:
    """A list of each code that occurred has many, in most groups, and some are rare.

    A list of the leading codes has no rare one.
    """
    single = [cause for cause in given if icd.category_of(cause.spans)]
    touched, counts = {cause.group for cause in single}, [deaths.get(c.label, 0) for c in single]
    return (
        len(single) >= max(codes, 0.8 * len(given))
        and len(touched) >= groups
        and (_LEADING.issubset(touched) or sum(counts) < _FEW_DEATHS)
        and min(counts) <= max(_RARE, 1e-4 * sum(counts))
    )
