"""Where the last commits of a writer lie, if it was killed or is still at work.

DuckDB logs them beside the file, and replays the log on any file of that name. DuckDB 1.1 goes by
the name that it was given, even that of a symbolic link; today's follows the link first.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from mortalis.common.whole_files import written_whole


def logs_of(name: Path) -> list[Path]:
    return [name.with_name(f"{name.name}.wal{end}") for end in ("", ".checkpoint", ".recovery")]


def has_log(name: Path) -> bool:
    return any(map(os.path.exists, logs_of(name)))


def copy_database(file: Path, to: Path, logged_as: Path | None = None) -> None:
    """With the log that belongs to it, or else the one beside the name `logged_as`."""
    name = logged_as or link_with_commits(file) or file.resolve()
    shutil.copyfile(file, to)
    for log, copy in zip(logs_of(name), logs_of(to), strict=True):
        with suppress(FileNotFoundError):
            shutil.copyfile(log, copy)


def links_to(path: Path) -> list[Path]:
    """Those that can be known: from `path` on, in the file's folder, or given to a build."""
    file, names = path.resolve(), [path]
    with suppress(OSError):
        names += [Path(os.fsdecode(name)) for name in _record(file).read_bytes().split(b"\0")]
    with suppress(OSError), os.scandir(file.parent) as entries:
        names += [Path(entry) for entry in entries if entry.is_symlink()]
    ours = (name for name in names if Path(os.path.realpath(name)) == file)
    links = sorted(link for name in ours for link in _chain(name))
    # Windows and macOS have several spellings of one name.
    return list({(link.name.lower(), *_identity(link)): link for link in links}.values())


def remember_links(path: Path) -> None:
    """For a later command that is given another name of the file."""
    if links := links_to(path):
        with written_whole(_record(path.resolve())) as record:
            record.write_bytes(b"\0".join(map(os.fsencode, links)))


def logged_links(path: Path) -> list[Path]:
    return [link for link in links_to(path) if has_log(link)]


def link_with_commits(path: Path) -> Path | None:
    """The link whose log continues the file as it now is. Only one log can, and its own is first.

    A log does not say which file it is of, and on another it deletes the wrong rows. So it must be
    later than the last change to the file, and to each link on the way there.
    """
    if has_log(path.resolve()):
        return None
    written = {}
    for link in links_to(path):
        with suppress(OSError):  # it has none, or its writer has just closed
            changed = max(name.lstat().st_mtime_ns for name in [*_chain(link), path.resolve()])
            if (logged := logs_of(link)[0].stat().st_mtime_ns) > changed:
                written[link] = logged
    return max(written, key=written.__getitem__, default=None)


def _chain(name: Path) -> list[Path]:
    """The links from a name to its file. A link to a folder moves no log, so it is resolved."""
    links: list[Path] = []
    while os.path.islink(name := name.parent.resolve() / name.name) and name not in links:
        links.append(name)
        name = name.parent / name.readlink()
    return links


def _identity(link: Path) -> tuple[int, int]:
    status = link.lstat()
    return status.st_dev, status.st_ino


def _record(file: Path) -> Path:
    return file.with_name(f".{file.name}.links")
