"""Brings each file up to date, and says what became of it."""

from itertools import count
from pathlib import Path

from mortalis.common.errors import InputError, MortalisError
from mortalis.common.whole_files import scratch_beside
from mortalis.fetch import manifest
from mortalis.fetch.client import Client, Patience
from mortalis.fetch.download import Download
from mortalis.fetch.progress import FileProgress
from mortalis.fetch.replies import Failed, NoData, Unreachable
from mortalis.fetch.services import without_password


def fetch_all(
    downloads: list[Download], folder: Path, bases: dict[str, str], patience: Patience, force: bool
) -> None:
    """A failure spares the other files, and leaves the last good copy of its own."""
    failures: dict[str, Failed] = {}
    unreachable = set()
    for download in downloads:
        file, base = folder / download.file, bases[download.service]
        address = without_password(base) + download.path
        try:
            if base in unreachable:
                raise Failed("not tried, as the service does not answer")
            with scratch_beside(file, "reply") as body, FileProgress(file.name) as progress:
                client = Client(base, patience, body, progress)
                outcome = _update(download, client, file, address, force)
            print(f"{file}: {outcome}")
        except Failed as failure:
            if isinstance(failure, NoData) and download.is_optional:
                print(f"{file}: skipped; {failure}")
                continue
            if isinstance(failure, Unreachable):
                unreachable.add(base)
            failures[f"{file}: {failure}.\n  {address}"] = failure
        except OSError as error:
            raise InputError(f"{file} cannot be written: {error.strerror or error}.") from None
    if failures:
        is_mistake = all(isinstance(failure, NoData) for failure in failures.values())
        ending = f"{len(failures)} of {len(downloads)} files could not be fetched."
        raise (InputError if is_mistake else MortalisError)("\n".join([*failures, ending]))


def _update(download: Download, client: Client, file: Path, address: str, force: bool) -> str:
    entry, present = manifest.entry_of(file), manifest.checksum(file)
    is_ours = present is not None and present == entry.get("sha256")
    conditions = manifest.conditions(entry, address) if is_ours and not force else {}
    reply = download.ask(client, download.path, conditions)
    if reply.status == 304 and conditions:
        manifest.record(file, address, present, reply)
        return "unchanged"
    if reply.status != 200:
        raise reply.refusal()
    with scratch_beside(file) as draft:
        with draft.open("wb") as stream:
            stream.writelines(download.keep(reply))
        fresh, outcome = manifest.checksum(draft), "unchanged"
        if fresh != present:
            outcome = f"{'updated' if present else 'downloaded'}, {draft.stat().st_size:,} bytes"
            if present and not is_ours:
                outcome += f"; the copy that was changed here is kept as {_set_aside(file).name}"
            draft.replace(file)
    manifest.record(file, address, fresh, reply)
    return outcome


def _set_aside(file: Path) -> Path:
    names = (file.with_name(f".{file.name}.edited-{number}") for number in count(1))
    return file.rename(next(name for name in names if not name.exists()))
