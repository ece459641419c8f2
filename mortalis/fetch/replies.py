"""What a service sends back, and how to tell data from an excuse."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from mortalis.common.errors import MortalisError


class Failed(MortalisError):
    """One file cannot be had. The others are still tried."""


class Unreachable(Failed):
    """The service does not answer, so its other files are not tried."""


class NoData(Failed):
    """The service has nothing for the place that was asked for."""


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    body: Path

    @property
    def opening(self) -> str:
        with self.body.open("rb") as stream:
            return stream.read(16_384).decode("utf-8-sig", errors="replace").lstrip()

    @property
    def gist(self) -> str:
        """The first words of a page, fit to show on a terminal."""
        text = re.sub(r"(?is)<(script|style)\b.*?(</\1>|$)|<[^>]*>?", " ", self.opening)
        return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:160]

    def refusal(self) -> Failed:
        return Failed(f"the service answered {self.status}" + (self.gist and f': "{self.gist}"'))

    def is_not(self, expected: str) -> Failed:
        sent = f'"{self.gist}"' if self.gist else "nothing"
        return Failed(f"expected {expected}, but the service sent {sent}")

    def table_lines(self, header: str, expected: str) -> Iterator[bytes]:
        """The lines of a delimited table whose first line matches `header`, if it is whole."""
        if not re.match(header, self.opening, re.IGNORECASE):
            raise self.is_not(expected)
        with self.body.open("rb") as stream:
            first = last = stream.readline()
            yield first
            for line in filter(bytes.strip, stream):
                yield (last := line)
        if last is first:
            raise Failed("the table has a header but no rows")
        # With neither header, a dropped connection looks like the end of the file.
        has_length = "Content-Length" in self.headers or "Transfer-Encoding" in self.headers
        separator = b"\t" if b"\t" in first else b";"
        is_short = last.count(separator) < first.count(separator)
        if is_short or not (has_length or last.endswith(b"\n")):
            raise Failed("the table was cut off before its end")
