"""Text encodings."""

import codecs
import contextlib
import re
from collections.abc import Callable
from functools import cache
from itertools import product

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# On a tie the earlier wins. INE's plain-text downloads may be in the DOS code page.
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_LOST = "\ufffd"
_SAMPLE = 1 << 20


class Undecodable(Exception):
    """Its arguments are the line, if known, and the cause."""


def to_utf8(content: bytes, is_word: Callable[[str], bool]) -> tuple[bytes | None, str | None]:
    """The text, or None for a binary file; and its encoding, if that had to be guessed."""
    if content.startswith((b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0")):
        return None, None
    wide = _wide_encoding(content)
    if not wide and b"\0" in content[:4096].rstrip(b"\0"):
        return None, None
    if wide:
        try:
            content = content.decode(wide).encode()
        except UnicodeError:
            raise Undecodable(None, f"its {wide.upper()} text is damaged or cut off.") from None
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    guess = None
    if not content.isascii():
        text, guess = _decoded(content, is_word)
        content = _INVISIBLE.sub("", text).encode()
    if b"\r" in content:
        for line_end in (b"\r\r\n", b"\r\n", b"\r"):
            content = content.replace(line_end, b"\n")
    if (at := content.find(b"\0")) >= 0:  # the CSV parser would cut the cell short there
        raise Undecodable(content.count(b"\n", 0, at) + 1, "has a null byte; the file is damaged.")
    return content, guess


def _wide_encoding(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if content.startswith(mark)), None):
        return marked
    # With no mark, Latin text in UTF-16 still has a zero in every other byte.
    even, odd = content[:2000:2], content[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > 0.9 * len(high) and b"\0" not in low:
            return name
    return None


def _decoded(content: bytes, is_word: Callable[[str], bool]) -> tuple[str, str | None]:
    try:
        text = content.decode()
    except UnicodeDecodeError as error:
        if len(re.findall(rb"\xc3[\xa0-\xbc]", content[:_SAMPLE])) > 1:
            line = content.count(b"\n", 0, error.start) + 1
            cause = "is not UTF-8, though the rest of the file is. Save it all as UTF-8."
            raise Undecodable(line, cause) from None
        return _from_code_page(content, is_word)
    if _LOST in text:
        return _with_lost_letters(text, is_word), None
    if "Ã" in text:  # UTF-8 that was opened as Windows-1252, and saved again
        with contextlib.suppress(UnicodeError):
            return text.encode("cp1252").decode(), None
    return text, None


def _with_lost_letters(text: str, is_word: Callable[[str], bool]) -> str:
    """A file that was once opened in the wrong encoding has a mark where each accent was."""

    @cache
    def mended(word: str) -> str:
        if word.count(_LOST) > 2:
            return word
        letters = product("äöüåéèêáàâãíóôõúñç", repeat=word.count(_LOST))
        return next(
            filter(is_word, (word.replace(_LOST, "{}").format(*each) for each in letters)), word
        )

    damaged = rf"(?<![\w{_LOST}])\w{{0,30}}{_LOST}[\w{_LOST}]*"
    return re.sub(damaged, lambda found: mended(found[0]), text)


def _from_code_page(content: bytes, is_word: Callable[[str], bool]) -> tuple[str, str | None]:
    """Bytes alone cannot tell the Western code pages apart; words like `año` can."""
    words = set(re.findall(rb"[A-Za-z\x80-\xff]+", content[:_SAMPLE]))
    accented = [word for word in words if not word.isascii()][:2000]

    def known_words(encoding: str) -> int:
        spelt = (word.decode(encoding, "replace") for word in accented)
        return sum(word.isalpha() and is_word(word) for word in spelt)

    encoding = max(_WESTERN, key=known_words)
    is_proven = known_words(encoding) > 0
    if not is_proven and not _looks_western(accented):
        encoding = _likeliest(content) or encoding
    try:
        text = content.decode(encoding)
    except UnicodeError:
        raise Undecodable(None, "its text encoding is unknown. Save it as UTF-8.") from None
    return text, None if encoding == "cp1252" and is_proven else _WESTERN.get(encoding, encoding)


def _looks_western(words: list[bytes]) -> bool:
    """In Windows-1252 they are words, or signs on their own, and not mostly of accented letters."""
    spelt = [word.decode("cp1252", "replace") for word in words if len(word) > 1]
    has_plain_letters = all(re.search("[A-Za-z]", word) for word in spelt)
    return has_plain_letters and all(re.sub("[’·\u00a0–]", "", word).isalpha() for word in spelt)


def _likeliest(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    lines = dict.fromkeys(line for line in content[:_SAMPLE].splitlines() if not line.isascii())
    pages = [*_WESTERN, "cp1250", "cp1251", "cp1253"]
    matches = from_bytes(b"\n".join(lines), cp_isolation=pages)
    if not (best := matches.best()):
        return None
    return "cp1252" if "cp1252" in best.could_be_from_charset else best.encoding
