"""Build the warehouse from a folder of data."""

import argparse
import os
import re
from pathlib import Path

from mortalis.common import paths


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        metavar="DATA",
        default=paths.named_data(),
        help="a folder of data, or one file (default: MORTALIS_DATA, or else the example)",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        default=paths.warehouse_file(),
        help="the warehouse to write (default: MORTALIS_DB, or else mortality.duckdb)",
    )
    parser.add_argument("--force", action="store_true", help="build even if nothing has changed")
    parser.add_argument(
        "--strict",
        action="store_true",
        default=paths.is_strict(),
        help="fail, and publish nothing, if screening finds anything (or MORTALIS_STRICT=1)",
    )
    parser.add_argument(
        "--memory-limit",
        type=_size,
        metavar="SIZE",
        default=os.environ.get("MORTALIS_MEMORY_LIMIT"),
        help="what DuckDB may hold before it spills to disk, such as 6GB (default: 2500MB)",
    )
    parser.add_argument("--verbose", action="store_true", help="show dbt's log")


def _size(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError(f'"{text}" is not a size; write it like 800MB or 6GB')
    return text


def run(arguments: argparse.Namespace) -> None:
    from mortalis.commands.summary import print_summary, print_up_to_date
    from mortalis.pipeline.freshness import is_up_to_date
    from mortalis.publish.target import check_target
    from mortalis.readers.datasets import find_datasets

    # Mistakes in the call or the settings should not wait for dbt to start.
    datasets = find_datasets(arguments.data or paths.EXAMPLE)
    check_target(arguments.output, has_data=bool(arguments.data))
    if not arguments.force and is_up_to_date(arguments.output, datasets):
        print_up_to_date(arguments.output, arguments.strict)
        return

    from mortalis.pipeline.run import run_pipeline

    seconds = run_pipeline(
        arguments.data,
        arguments.output,
        arguments.verbose,
        arguments.memory_limit,
        arguments.strict,
    )
    print_summary(arguments.output, seconds)
