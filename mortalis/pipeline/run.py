"""Runs `dbt build` in a scratch folder, and shows its progress."""

import gc
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mortalis.common import paths
from mortalis.common.errors import MortalisError, disk_is_full, from_dbt_message, says_disk_is_full
from mortalis.pipeline.progress import BuildProgress
from mortalis.quality import judge


def run_pipeline(
    data: Path | None, output: Path, verbose: bool, memory_limit: str | None, strict: bool
) -> dict[str, float]:
    """With no data, builds the example. Returns the seconds that each stage took."""
    limit = {"MORTALIS_MEMORY_LIMIT": memory_limit} if memory_limit else {}
    with (
        tempfile.TemporaryDirectory(prefix="mortalis-", ignore_cleanup_errors=True) as scratch,
        _environment(
            MORTALIS_DATA=str(data or ""),
            MORTALIS_STRICT=str(int(strict)),
            MORTALIS_HAS_SUMMARY="1",
            MORTALIS_DB=str(output),
            DBT_PROJECT_DIR=str(paths.PROJECT),
            DBT_PROFILES_DIR=str(paths.PROJECT / "profiles"),
            DBT_TARGET_PATH=scratch,
            DBT_LOG_PATH=scratch,
            **limit,
        ),
        _rare_collections(),
        BuildProgress(enabled=not verbose) as progress,
    ):
        judge.start()
        from dbt.cli.main import dbtRunner

        outcome = dbtRunner(callbacks=[progress.on_dbt_event]).invoke(
            [
                "build",
                "--no-write-json",
                "--no-partial-parse",
                "--log-level-file=none",
                f"--log-level={'info' if verbose else 'none'}",
            ]
        )
    if not outcome.success:
        raise _failure(outcome)
    return progress.seconds


@contextmanager
def _environment(**variables: str) -> Iterator[None]:
    before = dict(os.environ)
    # Settings meant for the user's other dbt projects must not steer this one.
    for name in [name for name in os.environ if name.startswith("DBT_")]:
        del os.environ[name]
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


@contextmanager
def _rare_collections() -> Iterator[None]:
    """dbt loads many lasting objects, which Python would keep scanning."""
    before = gc.get_threshold()
    gc.set_threshold(200_000, 20, 1000)
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*before)


def _failure(outcome: Any) -> BaseException:
    if isinstance(outcome.exception, KeyboardInterrupt):
        return outcome.exception
    failed = [step for step in outcome.result or [] if step.status in ("error", "fail")]
    for step in failed:
        if explained := from_dbt_message(step.message or ""):
            return explained
        if "Out of Memory" in (step.message or ""):
            return MortalisError(
                f"The build ran out of memory in {step.node.name}, and nothing was published."
                " Raise --memory-limit, or free some disk for it to spill to."
            )
    details = [f"{step.node.name}: {step.message}" for step in failed] or [str(outcome.exception)]
    if says_disk_is_full(" ".join(details)):
        return disk_is_full(
            Path(tempfile.gettempdir()), "A build works in that folder; TMPDIR chooses another."
        )
    return MortalisError("\n".join(["The build failed, and nothing was published.", *details]))
