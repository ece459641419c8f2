"""Compressed files. They are unpacked in memory, so no name within one reaches the disk."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from mortalis.common.side_files import is_hidden, is_side_file
from mortalis.readers.containers import limits
from mortalis.readers.containers.source import Source, check_unpacked

_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
)


@contextmanager
def opened_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            members = archive.infolist()
            if len(members) > limits.ARCHIVE_MEMBERS:
                cause = f"has more than {limits.ARCHIVE_MEMBERS:,} files, which is the limit."
                raise source.error(None, cause)
            # zipfile stops reading a member at the size that is declared for it.
            check_unpacked(source, sum(member.file_size for member in members))
            if any(member.flag_bits & 1 for member in members):
                raise source.error(None, "needs a password. Unpack it first.")
            yield archive
    except _ZIP_ERRORS as error:
        cause = f"cannot be unpacked; it may be damaged or cut off ({error})."
        raise source.error(None, cause) from None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def zip_members(source: Source) -> list[tuple[PurePosixPath, bytes]] | None:
    """The data files in a .zip; None for any other file, a workbook included."""
    if not source.opening(4).startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    with opened_zip(source) as archive:
        if is_workbook(archive):
            return None
        members = []
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            parts = [part for part in re.split(r"[/\\]", member.filename) if part.strip(".")]
            path = PurePosixPath(*parts)
            is_file = parts and not member.filename.endswith(("/", "\\"))
            if is_file and not any(map(is_hidden, parts)) and not is_side_file(path):
                with archive.open(member) as stream:
                    members.append((path, stream.read(member.file_size)))
        return members
