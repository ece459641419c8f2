"""Replaces a DuckDB file with a draft, and loses no write that was committed to it.

Writers are kept out from before the old file is read until it is gone. Its log is in the draft by
then, and would corrupt the new file if replayed on it, so it is set aside just before the swap.
"""

import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from mortalis.common.errors import MortalisError
from mortalis.warehouse.opening import FileInUse, connect, logs_of, patiently


class Overtaken(MortalisError):
    """The file appeared, or was replaced, while the draft was written."""


class Swap:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.draft = self._hidden("draft")
        self._logs = list(zip(logs_of(self._hidden("old")), logs_of(file), strict=True))
        self._state: list[object] = []

    @contextmanager
    def writers_kept_out(self) -> Iterator[None]:
        """Write the draft and `finish` within this. Raises FileInUse if a writer stays."""
        with FileLock(self._hidden("lock")), ExitStack() as stack:
            self._tidy()  # after a build that was killed
            patiently(lambda: stack.enter_context(self._locked()))
            stack.callback(self._tidy)
            yield

    def set_stray_log_aside(self) -> Path | None:
        """A log with no file may belong to one that was moved, so it is kept."""
        strays = [log for log in logs_of(self.file) if log.exists()]
        if not strays or self.file.exists():
            return None
        kept = self._free_name("stray")
        for log in strays:
            log.rename(kept.with_name(kept.name + log.name.removeprefix(self.file.name)))
        self._state = self._current_state()
        return logs_of(kept)[0]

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
        shutil.copymode(self.file, self.draft)
        try:
            for aside, log in self._logs:
                with suppress(FileNotFoundError):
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
        found = [path.stat() for path in (self.file, *logs_of(self.file)) if path.exists()]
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
            rescued = self.draft.rename(self._free_name("rescued"))
            raise MortalisError(
                f"An earlier build was cut off while it replaced {self.file}, which has changed"
                f" since and lacks your last writes before that build. They are in {rescued}."
                " Copy what you need from it, and build again."
            )
        for aside, log in logs:
            with suppress(FileNotFoundError):  # a killed build's keeper was quicker
                aside.rename(log)

    def _hidden(self, purpose: str) -> Path:
        return self.file.with_name(f".{self.file.name}.{purpose}")

    def _free_name(self, purpose: str) -> Path:
        names = (self.file.with_stem(f"{self.file.stem}.{purpose}{n}") for n in itertools.count(1))
        return next(name for name in names if not any(map(Path.exists, [name, *logs_of(name)])))
