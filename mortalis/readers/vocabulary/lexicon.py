"""Every word that we know."""

from functools import cache

from mortalis.readers.vocabulary.measures import ROLE_NAMES
from mortalis.readers.vocabulary.text import plain
from mortalis.reference import reference_rows


@cache
def _words() -> set[str]:
    names = [*ROLE_NAMES, "anos mas mes ambdos femeni masculi dias"]
    for seed in ("ref_geographies", "ref_causes"):
        names += [f"{row['name_es']} {row['name_ca']}" for row in reference_rows(seed)]
    return {word for word in plain(" ".join(names)).split() if len(word) > 2}


def is_word(word: str) -> bool:
    return plain(word) in _words()
