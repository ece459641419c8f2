"""Labels, compared without regard to case, accents or punctuation."""

import re
import unicodedata


class Unreadable(ValueError):
    """A cell that cannot be parsed. The message says why; the table adds where."""


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unaccented(text)))


def vocabulary(spellings: dict[str, str]) -> dict[str, str]:
    """From {meaning: "one|another"} to {plain spelling: meaning}."""
    return {
        plain(word): meaning
        for meaning, words in spellings.items()
        for word in [meaning, *words.split("|")]
        if word
    }


def as_typed(text: str) -> str:
    """A name that we keep, the same however its spaces and accents were encoded."""
    return " ".join(unicodedata.normalize("NFC", text).split())


TOTALS = frozenset({"total", "totals", "totales", "tot", "all", "sum", "suma"})


def is_total(label: str) -> bool:
    """`Total`, `Todas las nacionalidades`, `Both` and the like."""
    words = plain(label).split()
    starts = ("total", "all", "both", "todos", "todas", "ambos", "ambas", "tots", "totes", "ambdos")
    return bool(words) and words[0] in starts


def spaced(name: str) -> str:
    """`DeathsMale2020` as three words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", name)
