"""Labels for the sexes."""

import re
from collections.abc import Collection
from functools import cache

from mortalis.readers.vocabulary.lexicon import any_of, is_total, languages, meanings, words
from mortalis.readers.vocabulary.text import plain, remembered, spaced

PAIR = frozenset({"female", "male"})


@remembered
def sex_of(label: str) -> str | None:
    """`female`, `male` or `total`. None for a letter that languages use differently, such as M."""
    name = plain(label)
    if len(name) == 1:
        meant = {letters[name] for letters in _letters().values() if name in letters}
        return meant.pop() if len(meant) == 1 else None
    return meanings("sexes").get(name) or ("total" if name in words("labels.total") else None)


def is_sex(label: str) -> bool:
    return bool(sex_of(label)) or plain(label) in words("sex_letters.female", "sex_letters.male")


def is_both_sexes(label: str) -> bool:
    """For a label known to be a sex, such as `Total - gender` or `Males and females`."""
    return sexes_in(label) == PAIR or (is_total(label) and not sexes_in(label))


def read_letters(letters: Collection[str], spoken: Collection[str]) -> dict[str, str]:
    """The meaning of those letters on which the languages that have them all agree.

    `spoken` are the table's own languages, if its other words show them.
    """
    fitting = {name: own for name, own in _letters().items() if set(letters) <= own.keys()}
    likely = [own for name, own in fitting.items() if name in spoken] or list(fitting.values())
    meant = {letter: {own[letter] for own in likely} for letter in letters}
    return {letter: sexes.pop() for letter, sexes in meant.items() if len(sexes) == 1}


@cache
def _letters() -> dict[str, dict[str, str]]:
    return {
        language: {"t": "total"}
        | {letter: sex for sex in PAIR for letter in own.get(f"sex_letters.{sex}", [])}
        for language, own in languages().items()
    }


def sexes_in(text: str) -> set[str]:
    """Which of female and male a title or a name speaks of."""
    kept = (
        w
        for w in re.split(r"[\W_]+", spaced(text).casefold())
        if w not in words("titles.not_sexes")
    )
    found = any_of("sexes.female", "sexes.male").findall(plain(" ".join(kept)))
    return {meanings("sexes")[word] for word in found}


def coded_sexes(text: str) -> dict[str, str]:
    """From a key such as `1=Male, 2=Female`."""
    pairs = re.findall(r"\b(\d) ?[=:] ?([^\W\d]+)", text)
    return {code: sex for code, word in pairs if (sex := sex_of(word))}
