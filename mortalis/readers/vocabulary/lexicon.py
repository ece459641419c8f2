"""The words of every language in words/, by topic: `sexes.female`, `titles.imprint`."""

import re
import tomllib
from functools import cache
from pathlib import Path

from mortalis.common.reference import reference_rows
from mortalis.readers.vocabulary.text import plain, remembered


@cache
def languages() -> dict[str, dict[str, list[str]]]:
    """Each language's words by topic, as they are spelt."""
    files = sorted((Path(__file__).parent / "words").glob("*.toml"))
    return {
        file.stem: {
            f"{section}.{key}": [word.strip() for word in listed.split(",")]
            for section, entries in tomllib.loads(file.read_text(encoding="utf-8")).items()
            for key, listed in entries.items()
        }
        for file in files
    }


@cache
def words(*topics: str) -> frozenset[str]:
    """In every language, and plain."""
    spelt = (own.get(topic, []) for own in languages().values() for topic in topics)
    return frozenset(plain(word) for listed in spelt for word in listed)


@cache
def meanings(section: str) -> dict[str, str]:
    """Each word of a section, with the name of its entry."""
    topics = {t for own in languages().values() for t in own if t.startswith(f"{section}.")}
    return {word: topic.partition(".")[2] for topic in sorted(topics) for word in words(topic)}


@cache
def any_of(*topics: str) -> re.Pattern[str]:
    """Finds the longest of their phrases in plain text."""
    phrases = sorted(words(*topics), key=lambda phrase: (-len(phrase), phrase))
    return re.compile(rf"\b(?:{'|'.join(phrases)})\b")


def mentioned(topic: str, text: str) -> str | None:
    found = any_of(topic).search(plain(text))
    return found[0] if found else None


def starts_with(topic: str, text: str) -> bool:
    return bool(any_of(topic).match(plain(text[:100])))


@cache
def _topics_of(language: str) -> dict[str, set[str]]:
    return {topic: set(map(plain, listed)) for topic, listed in languages()[language].items()}


def languages_of(text: str, *topics: str) -> set[str]:
    """Those whose words for these topics are in the text. English words are everybody's."""
    found = set(any_of(*topics).findall(plain(text)))
    found -= {word for topic in topics for word in _topics_of("en").get(topic, ())}
    return {
        language
        for language in languages()
        if any(found & _topics_of(language).get(topic, set()) for topic in topics)
    }


@remembered
def is_total(label: str) -> bool:
    """`Total`, `Todas las nacionalidades`, `Geschlecht - Total` and the like."""
    name = plain(label)
    first = name.partition(" ")[0]
    is_last = bool(re.search(r" [-–] total$", label, re.IGNORECASE))
    return name in words("labels.total") or first in words("labels.total_starts") or is_last


def is_unknown(label: str) -> bool:
    return plain(label) in words("labels.unknown")


def is_word(word: str) -> bool:
    """With its accents as they should be, so that it can show how a file is encoded."""
    return word.casefold() in _spelt_words()


@cache
def _spelt_words() -> frozenset[str]:
    texts = [word for own in languages().values() for listed in own.values() for word in listed]
    for seed in ("ref_geographies", "ref_causes"):
        texts += [f"{row['name_es']} {row['name_ca']}" for row in reference_rows(seed)]
    return frozenset(re.findall(r"\w{2,}", " ".join(texts).casefold()))
