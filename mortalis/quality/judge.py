"""Great Expectations, in a process of its own.

It takes seconds to load. Started with the build, it does so on a core that dbt leaves idle. Each
line of JSON on its input is a table's counts of broken rows, and each line of output the verdicts.
"""

import atexit
import gc
import json
import os
import signal
import subprocess
import sys
from functools import cache
from typing import Any

from mortalis.common.errors import MortalisError


@cache
def start() -> subprocess.Popen[str]:
    variables = {"GX_ANALYTICS_ENABLED": "false", "PYTHONPATH": os.pathsep.join(sys.path)}
    pipe = subprocess.PIPE
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        env=os.environ | variables,
        stdin=pipe,
        stdout=pipe,
        encoding="utf-8",
    )
    atexit.register(process.kill)  # if we are killed instead, it ends with its input
    return process


def verdicts(table: str, broken_rows: dict[str, int]) -> dict[str, bool]:
    """Whether each check passes the table's suite."""
    process = start()
    assert process.stdin and process.stdout
    try:
        print(json.dumps([table, broken_rows]), file=process.stdin, flush=True)
        passed: dict[str, bool] = json.loads(process.stdout.readline())
    except (OSError, ValueError):
        raise MortalisError("Great Expectations stopped; nothing was published.") from None
    return passed


def _serve() -> None:
    gc.disable()  # it would only rescan what the imports create
    answers, sys.stdout = sys.stdout, sys.stderr
    import great_expectations
    import pandas as pd
    from great_expectations.data_context.types.base import ProgressBarsConfig

    gx: Any = great_expectations
    config = gx.data_context.types.base.DataContextConfig(
        store_backend_defaults=gx.data_context.types.base.InMemoryStoreBackendDefaults(),
        progress_bars=ProgressBarsConfig(globally=False),
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("build").add_dataframe_asset("broken_rows")
    batches = asset.add_batch_definition_whole_dataframe("table")
    for line in sys.stdin:
        table, broken_rows = json.loads(line)
        none_broken = gx.expectations.ExpectColumnMaxToBeBetween
        suite = gx.ExpectationSuite(
            name=table, expectations=[none_broken(column=name, max_value=0) for name in broken_rows]
        )
        results = (
            batches.get_batch({"dataframe": pd.DataFrame([broken_rows])}).validate(suite).results
        )
        passed = {
            result.expectation_config.kwargs["column"]: bool(result.success) for result in results
        }
        print(json.dumps(passed), file=answers, flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the build's to answer
    _serve()
