"""Holds a reader's lock on the old warehouse, which keeps writers out and lets readers in.

It is a process of its own, because a process loses its POSIX locks on a file when it closes any
descriptor of it, and so that it can tidy up after a build that is killed.

    keeper.py FILE [LOG_SET_ASIDE LOG]...
"""

import errno
import fcntl
import os
import signal
import sys
import time
from contextlib import suppress


def keep(file: str, *logs: str) -> None:
    old = os.open(file, os.O_RDONLY)
    try:
        fcntl.lockf(old, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):  # otherwise this disk has no locks
            return
    print("held", flush=True)
    sys.stdin.read()  # until the build is done, or dead
    if os.path.samestat(os.fstat(old), os.stat(file)):
        for aside, log in zip(logs[::2], logs[1::2], strict=True):
            with suppress(FileNotFoundError):
                os.rename(aside, log)
    else:
        _outlast_late_writers(old)


def _outlast_late_writers(old: int) -> None:
    """One that opened the old file before the swap must still fail to lock it after."""
    if sys.platform == "linux":
        signal.signal(signal.SIGIO, signal.SIG_IGN)
        while True:
            time.sleep(0.05)
            try:
                fcntl.fcntl(old, fcntl.F_SETLEASE, fcntl.F_RDLCK)
                return
            except BlockingIOError:  # someone has it open for writing
                continue
            except OSError:  # only the file's owner may ask
                break
    time.sleep(1)


if __name__ == "__main__":
    keep(*sys.argv[1:])
