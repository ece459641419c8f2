"""What a cause's name or codes show of it: the group that it lies in, and who dies of it."""

from collections.abc import Sequence
from functools import cache

from mortalis.readers.vocabulary import icd
from mortalis.readers.vocabulary.causes import Cause
from mortalis.readers.vocabulary.lexicon import any_of, meanings, mentioned, words
from mortalis.readers.vocabulary.text import plain

_OF_ONE_SEX = {
    "female": ("C51-C58 D06 D25-D28 D39 N70-N98 O00-O99", "179-184 614-676"),
    "male": ("C60-C63 D29 D40 N40-N51", "185-187 600-608"),
}


def group_named(cause: Cause) -> str | None:
    """The group that it lies in, by its codes or else by the words of its name."""
    if cause.group in icd.groups() and (cause.spans or cause.group != "other"):
        return cause.group
    if cause.spans:
        return icd.group_of(cause.codes) if cause.codes else None
    if _is_negative(cause.name) or _mentions("causes_within.none", cause.name):
        return None
    found = {group for group in icd.groups() if _mentions(f"causes_within.{group}", cause.name)}
    found |= {"neoplasms"} if plain(cause.name) in words("causes_within.sites") else set()
    found |= {whole} if (whole := whole_named(cause)) else set()
    # A cancer of the kidney is a cancer.
    return "neoplasms" if "neoplasms" in found else found.pop() if len(found) == 1 else None


def whole_named(cause: Cause) -> str | None:
    """The group that it is all of, or nearly all, as `Cancer` is."""
    if cause.group in icd.groups() and cause.group != "other" and not cause.name:
        return cause.group
    name = " ".join(any_of("labels.total_starts").sub("", plain(cause.name)).split())
    return None if cause.spans else meanings("causes_nearly_whole").get(name)


def holders_by_name(causes: Sequence[Cause]) -> list[tuple[str, str]]:
    """Each label with one that holds it, as `Neoplasms` and `Cancer` do `Lung cancer`."""
    wholes = {cause.label: whole_named(cause) for cause in causes}
    groups = {cause.label: group_named(cause) for cause in causes}
    named = {c.label: f" {plain(c.name)} " for c in causes if c.name and not c.spans}
    pairs = []
    for whole in (cause for cause in causes if wholes[cause.label] or cause.label in named):
        for part in causes:
            is_in_group = wholes[whole.label] and wholes[whole.label] == groups[part.label]
            if is_in_group and wholes[part.label]:  # `Cancer` is most of `Neoplasms`
                is_in_group = bool(part.name) and not whole.name
            is_qualified = (
                groups[whole.label]
                and groups[whole.label] == groups[part.label]
                and named.get(whole.label, "\n") in named.get(part.label, "")
            )
            is_news = part.label != whole.label and not (part.spans and whole.spans)
            if is_news and (is_in_group or is_qualified):
                pairs.append((part.label, whole.label))
    return pairs


def _is_negative(name: str) -> bool:
    return _mentions("titles.excluding", name) or bool({"non", "not"} & set(plain(name).split()))


def only_sex(cause: Cause) -> str | None:
    for sex, codes in _codes_of_one_sex().items():
        if cause.codes and icd.lies_within(cause.codes, codes):
            return sex
    found = [sex for sex in _OF_ONE_SEX if _mentions(f"causes_of_one_sex.{sex}", cause.name)]
    is_alone = not cause.codes and not mentioned("causes_of_one_sex.either", cause.name)
    return found[0] if len(found) == 1 and is_alone else None


def _mentions(topic: str, name: str) -> bool:
    return bool(name and mentioned(topic, name))


@cache
def _codes_of_one_sex() -> dict[str, icd.Spans]:
    return {
        sex: (icd.spans_of(tenth) or ()) + (icd.spans_of(ninth, 9) or ())
        for sex, (tenth, ninth) in _OF_ONE_SEX.items()
    }
