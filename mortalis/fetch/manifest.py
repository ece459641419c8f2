"""The record of where a folder's files came from. It is hidden, so a build ignores it."""

import hashlib
import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from mortalis import __version__
from mortalis.common.whole_files import written_whole
from mortalis.fetch.replies import Reply

NAME = ".manifest.json"
# The reply's header that dates a file, and the request's header that asks whether it still holds.
_VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


def checksum(file: Path) -> str | None:
    if not file.is_file():
        return None
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def entry_of(file: Path) -> dict[str, Any]:
    entry = _entries(file.parent).get(file.name)
    return entry if isinstance(entry, dict) else {}


def conditions(entry: dict[str, Any], address: str) -> dict[str, str]:
    """Another version of Mortalis may have kept another part of the same reply."""
    if (entry.get("address"), entry.get("version")) != (address, __version__):
        return {}
    return {ask: str(entry[name]) for name, ask in _VALIDATORS.items() if entry.get(name)}


def record(file: Path, address: str, sha256: str | None, reply: Reply) -> None:
    entries, before = _entries(file.parent), entry_of(file)
    now = datetime.now(UTC).isoformat(timespec="seconds")
    validators = before if reply.status == 304 else reply.headers
    entries[file.name] = {
        "address": address,
        "date": before.get("date", now) if before.get("sha256") == sha256 else now,
        "checked": now,
        "sha256": sha256,
        "bytes": file.stat().st_size,
        "version": __version__,
        **{name: validators[name] for name in _VALIDATORS if name in validators},
    }
    with written_whole(file.with_name(NAME)) as draft:
        draft.write_text(json.dumps(entries, indent=2) + "\n", encoding="utf-8")


def _entries(folder: Path) -> dict[str, Any]:
    try:
        entries = json.loads((folder / NAME).read_bytes())
    except (FileNotFoundError, ValueError):  # it only costs a download
        return {}
    return entries if isinstance(entries, dict) else {}
