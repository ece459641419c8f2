"""The UN Population Division's extended model life tables, by single years of e0."""

import zipfile
import zlib
from collections.abc import Iterator

from mortalis.fetch.download import Download
from mortalis.fetch.replies import Reply

_FOLDER = "/development/desa/pd/sites/www.un.org.development.desa.pd/files"
_NAMES = {
    "abridged": "unpd_2011_mlt_130_1y_abridged.xlsx",
    "complete": "undesa_pd_2026_mlt_un2011_130_1y_complete.xlsx",
}


def model_tables() -> list[Download]:
    return [
        Download("un", f"{_FOLDER}/{name}", f"un_model_tables/{grid}.xlsx", _workbook)
        for grid, name in _NAMES.items()
    ]


def _workbook(reply: Reply) -> Iterator[bytes]:
    try:
        with zipfile.ZipFile(reply.body) as archive:
            is_whole = "xl/workbook.xml" in archive.namelist() and not archive.testzip()
    except (zipfile.BadZipFile, zlib.error, EOFError):
        is_whole = False
    if not is_whole:
        raise reply.is_not("a whole Excel workbook")
    yield reply.body.read_bytes()
