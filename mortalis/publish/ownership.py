"""Gives a new file the owner, group and permissions of the one that it replaces."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def copy_ownership(old: Path, new: Path) -> None:
    """As far as the system permits: only root gives a file away, or to a group not its own."""
    if sys.platform != "win32":
        status = old.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group, follow_symlinks=False)
    shutil.copymode(old, new)


def describe_lost_ownership(old: Path, draft: Path) -> list[str]:
    """Tried on an empty draft, since the real one has to record the answer."""
    if sys.platform == "win32":  # there a new file takes the permissions of its folder
        return []
    draft.touch()
    try:
        copy_ownership(old, draft)
        before, after = _owners(old), _owners(draft)
    finally:
        draft.unlink()
    return [
        f"The file's {role} was {before[role]} and is now {after[role]}, since the system did not"
        f" let this user keep it. Root can restore it with {mend}."
        for role, mend in (("owner", "chown"), ("group", "chgrp"))
        if before[role] != after[role]
    ]


def _owners(file: Path) -> dict[str, str]:
    status = file.stat()
    found = {"owner": str(status.st_uid), "group": str(status.st_gid)}
    for role, name in (("owner", file.owner), ("group", file.group)):
        with suppress(KeyError):  # a number with no name
            found[role] = name()
    return found
