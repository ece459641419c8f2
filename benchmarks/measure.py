"""Time and peak memory, of a command or of a function."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, takewhile
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.gigabytes:.2f} GB"


def run_module(module: str, *arguments: object, cwd: Path | None = None, status: int = 0) -> Run:
    """As a process of its own, from its start to its end."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT, cwd=cwd)
        family = [process]
        for turn in takewhile(lambda _: process.poll() is None, count()):
            with suppress(psutil.Error):
                if turn % 10 == 0:  # they are slow to list
                    family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        seconds = time.perf_counter() - started
        log.seek(0)
        output = log.read()
    require(process.returncode == status, f"{' '.join(command)} failed:\n{output}")
    return Run(seconds, peak / 1e9, output)


def median_seconds(*functions: Callable[[], object], runs: int = 5) -> list[float]:
    """The functions take turns, so that a busy machine slows them alike."""
    seconds: list[list[float]] = [[] for _ in functions]
    for _ in range(runs):
        for function, times in zip(functions, seconds, strict=True):
            started = time.perf_counter()
            function()
            times.append(time.perf_counter() - started)
    return [statistics.median(times) for times in seconds]


def require(holds: object, message: str) -> None:
    if not holds:
        raise SystemExit(f"The benchmark is void: {message}")


def against(value: float, target: float, unit: str) -> str:
    verdict = "met" if value <= target else f"missed by {value / target - 1:.0%}"
    return f"target {target:g}{unit}: {verdict}"
