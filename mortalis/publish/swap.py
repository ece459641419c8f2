"""Replaces a DuckDB file with a draft, and loses no write that was committed to it.

Writers are kept out from before the old file is read until it is gone. Its log is in the draft by
then, and would corrupt the new file if replayed on it, so it is set aside just before the swap.
So is a log beside a link to the file.
"""

import itertools
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from mortalis.common.errors import MortalisError
from mortalis.publish.ownership import copy_ownership
from mortalis.warehouse.logs import (
    copy_database,
    has_log,
    link_with_commits,
    links_to,
    logged_links,
    logs_of,
    remember_links,
)
from mortalis.warehouse.opening import FileInUse, connect, patiently


class Overtaken(MortalisError):
    """The file appeared, or was replaced, while the draft was written."""


class Swap:
    def __init__(self, output: Path) -> None:
        self._output = output
        self.file = output.resolve()
        self.draft = _hidden(self.file, "draft")
        self._logs: list[tuple[Path, Path]] = []  # where each is set aside, and where it lies
        self._state: list[object] = []

    @contextmanager
    def writers_kept_out(self) -> Iterator[None]:
        """Write the draft and `finish` within this. Raises FileInUse if a writer stays."""
        # The lock is an empty file that stays, and the next to build may be another user.
        with FileLock(_hidden(self.file, "lock"), mode=0o666), ExitStack() as stack:
            remember_links(self._output)  # from here on, the file's own name finds them all
            self._logs = [
                pair
                for name in (self.file, *links_to(self.file))
                for pair in zip(logs_of(_hidden(name, "old")), logs_of(name), strict=True)
            ]
            self._tidy()  # after a build that was killed
            patiently(lambda: stack.enter_context(self._locked()))
            stack.callback(self._tidy)
            yield

    def set_stray_logs_aside(self) -> list[str]:
        """A log that cannot be carried over may hold someone's work. Says where each is kept."""
        links = logged_links(self.file)
        if shut := [link for link in links if not os.access(link.parent, os.W_OK)]:
            raise MortalisError(
                f"{logs_of(shut[0])[0]} is a log of writes that would damage the new warehouse, and"
                " you may not move it. Build as a user who may; the warehouse is as it was."
            )
        if self.file.exists():
            carried = link_with_commits(self.file)
            said = [self._rescue(link) for link in links if link != carried]
        else:
            said = [_keep_stray(name) for name in (self.file, *links) if has_log(name)]
        if said:
            self._state = self._current_state()
        return said

    def _rescue(self, link: Path) -> str:
        """With a copy of the file, since a log cannot be read without one."""
        rescued = _free_name(self.file, "rescued")
        try:
            copy_database(self.file, rescued, logged_as=link)
        except OSError:
            for part in (rescued, *logs_of(rescued)):
                part.unlink(missing_ok=True)
            raise
        for part in filter(Path.exists, (rescued, *logs_of(rescued))):
            copy_ownership(self.file, part)
        for log in logs_of(link):
            log.unlink(missing_ok=True)
        return (
            f"A log of writes lay beside the link {link}, and may not fit the warehouse, which is"
            f" left without them. {rescued} is a copy with that log; check what you take from it."
        )

    def finish(self) -> None:
        overtaken = Overtaken(f"{self.file} kept changing while it was published. Build again.")
        if self._current_state() != self._state:
            raise overtaken
        if not self.file.exists():
            try:
                os.link(self.draft, self.file)  # unlike a rename, it never replaces
                return
            except FileExistsError:
                raise overtaken from None
            except OSError:  # this disk has no links
                os.replace(self.draft, self.file)
                return
        copy_ownership(self.file, self.draft)
        try:
            for aside, log in self._logs:
                if log.exists():  # a link may lie on a read-only disk
                    os.replace(log, aside)
            os.replace(self.draft, self.file)
        except PermissionError:  # Windows replaces no file that is open
            raise FileInUse(
                f"{self.file} is in use, and this system will not replace it."
            ) from None

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self._state = self._current_state()
        if not self.file.exists():
            yield
        elif sys.platform == "win32":
            connect(self.file).close()  # a later writer fails the swap, or changes the state
            yield
        else:
            script = Path(__file__).with_name("keeper.py")
            keeper = subprocess.Popen(
                [sys.executable, "-IS", script, self.file, *itertools.chain(*self._logs)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            try:
                if not (keeper.stdout and keeper.stdout.readline()):
                    connect(self.file).close()  # DuckDB knows who holds the lock
                    raise FileInUse(f"{self.file} is open in another program.")
                yield
            finally:
                with suppress(subprocess.TimeoutExpired):  # it is outlasting a late writer
                    keeper.communicate(timeout=2)

    def _current_state(self) -> list[object]:
        found = [p.stat() for p in (self.file, *(log for _, log in self._logs)) if p.exists()]
        return [(status.st_ino, status.st_size, status.st_mtime_ns) for status in found]

    def _tidy(self) -> None:
        set_aside = [(aside, log) for aside, log in self._logs if aside.exists()]
        if set_aside and self.draft.exists():  # the swap did not happen
            self._put_back(set_aside)
        for path in (*(aside for aside, _ in set_aside), self.draft, *logs_of(self.draft)):
            path.unlink(missing_ok=True)

    def _put_back(self, logs: list[tuple[Path, Path]]) -> None:
        was_written = not self.file.exists() or any(
            log.exists() or self.file.stat().st_mtime_ns > self.draft.stat().st_mtime_ns
            for _, log in logs
        )
        if was_written:  # the log no longer fits the file, and only the draft has its commits
            rescued = self.draft.rename(_free_name(self.file, "rescued"))
            raise MortalisError(
                f"An earlier build was cut off while it replaced {self.file}, which has changed"
                f" since and lacks your last writes before that build. They are in {rescued}."
                " Copy what you need from it, and build again."
            )
        for aside, log in logs:
            with suppress(FileNotFoundError):  # a killed build's keeper was quicker
                aside.rename(log)


def _keep_stray(name: Path) -> str:
    """A log with no file may belong to one that was moved."""
    kept = _free_name(name, "stray")
    for log, new_name in zip(logs_of(name), logs_of(kept), strict=True):
        with suppress(FileNotFoundError):
            log.rename(new_name)
    return f"A log of writes lay here without its warehouse, and is kept as {logs_of(kept)[0]}."


def _hidden(name: Path, purpose: str) -> Path:
    return name.with_name(f".{name.name}.{purpose}")


def _free_name(beside: Path, purpose: str) -> Path:
    names = (beside.with_stem(f"{beside.stem}.{purpose}{n}") for n in itertools.count(1))
    return next(name for name in names if not name.exists() and not has_log(name))
