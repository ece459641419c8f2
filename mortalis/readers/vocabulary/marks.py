"""What stands in a table in place of a number."""

import re

from mortalis.readers.vocabulary.lexicon import words
from mortalis.readers.vocabulary.text import plain

DASHES = ("-", "–", "—")
_SIGNS = re.compile(r"[.…:*/·•#]*|(?:<=?|≤) ?\d\d?")


def is_missing(cell: str) -> bool:
    """Empty, not available, or hidden as too small: `..`, `<5`, `[c]`, `Suppressed`."""
    return bool(_SIGNS.fullmatch(cell)) or plain(cell) in words("marks.missing")
