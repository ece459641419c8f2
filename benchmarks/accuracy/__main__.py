"""`python -m benchmarks.accuracy [TRIAL ...]` runs the trials named, or all of them."""

import importlib
import os
import pkgutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks import accuracy
from benchmarks.accuracy import Score


def find_trials() -> dict[str, Callable[[Path, Path], list[Score]]]:
    names = [module.name for module in pkgutil.iter_modules(accuracy.__path__)]
    modules = {
        name: importlib.import_module(f"{accuracy.__name__}.{name}")
        for name in names
        if not name.startswith("_")
    }
    return {name: module.run for name, module in modules.items() if hasattr(module, "run")}


def describe(score: Score) -> str:
    limits = {"at least": score.lowest, "at most": score.highest}
    target = ", ".join(f"{word} {limit:g}" for word, limit in limits.items() if limit is not None)
    verdict = f"  ({target}: {'MISSED' if score.is_missed else 'met'})" if target else ""
    return f"  {score.measure}: {score.value:.4g}{verdict}"


def main(names: list[str]) -> None:
    trials = find_trials()
    if unknown := set(names) - set(trials):
        raise SystemExit(f"No trial is named {min(unknown)}: choose among {', '.join(trials)}.")
    if not os.environ.get("MORTALIS_REFERENCE"):
        raise SystemExit("The trials need the real data: set MORTALIS_REFERENCE to their folder.")
    reference = Path(os.environ["MORTALIS_REFERENCE"]).resolve()
    missed = []
    for name in names or trials:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            scores = trials[name](reference, Path(scratch))
        print(*map(describe, scores), sep="\n", flush=True)
        missed += [f"{score.trial}: {score.measure}" for score in scores if score.is_missed]
    if missed:
        raise SystemExit("\n  ".join(["Targets missed:", *missed]))


if __name__ == "__main__":
    main(sys.argv[1:])
