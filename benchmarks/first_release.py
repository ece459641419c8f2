"""The first release, beside this one, to time both in the same run."""

import io
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

from benchmarks.measure import Run, run_module
from mortalis.common import paths

COMMIT = "060a98aeaaf6725780c3cb40b3a51a13c9c472c2"
_SCRATCH = tempfile.TemporaryDirectory()


@cache
def _installed() -> Path:
    """With this release's libraries, which are the same versions."""
    source, target = Path(_SCRATCH.name, "source"), Path(_SCRATCH.name, "installed")
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=paths.PROJECT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source, filter="data")
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--no-deps", "--target", target, source], check=True)
    return target


def build(data: Path) -> tuple[Run, float]:
    """The run, and the size of its file in GB."""
    file = data.with_name("first_release.duckdb")
    run = run_module("mortalis", "build", data, "-o", file, cwd=_installed())
    size = file.stat().st_size / 1e9
    file.unlink()
    return run, size
