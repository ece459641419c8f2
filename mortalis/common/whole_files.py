"""Writing a file so that nobody ever sees a part of it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def scratch_beside(file: Path, purpose: str = "part") -> Iterator[Path]:
    """A path on the same disk, and hidden, so that a build ignores what a killed run leaves."""
    file.parent.mkdir(parents=True, exist_ok=True)
    scratch = file.with_name(f".{file.name}.{os.getpid()}.{purpose}")
    try:
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def written_whole(file: Path) -> Iterator[Path]:
    """What is written to the path given replaces `file`, unless the block fails."""
    with scratch_beside(file) as draft:
        yield draft
        draft.replace(file)
