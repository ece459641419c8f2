"""Build the warehouse from a folder of data."""

import argparse
import os
import re
from dataclasses import fields
from pathlib import Path

from mortalis.common import paths
from mortalis.pipeline import run as pipeline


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
        "--data-docs",
        type=Path,
        metavar="DIR",
        default=paths.named_data_docs(),
        help="write the quality gate's Data Docs there (or MORTALIS_DATA_DOCS); it always builds",
    )
    parser.add_argument(
        "--memory-limit",
        type=_size,
        metavar="SIZE",
        default=os.environ.get("MORTALIS_MEMORY_LIMIT"),
        help="what DuckDB may hold before it spills to disk, such as 6GB"
        " (default: 1500MB, and more for very large data)",
    )
    parser.add_argument("--verbose", action="store_true", help="show dbt's log")
    parser.add_argument("--quiet", action="store_true", help="show no progress, only the summary")


def _size(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError(f'"{text}" is not a size; write it like 800MB or 6GB')
    return text


def run(arguments: argparse.Namespace) -> None:
    names = (field.name for field in fields(pipeline.Options))
    options = pipeline.Options(**{name: getattr(arguments, name) for name in names})
    with pipeline.loading_engine(options) as engine:  # first, since it takes the longest to load
        seconds = _build(engine, options, arguments.force)

    from mortalis.commands import summary

    if seconds is None:
        summary.print_up_to_date(options.output, options.strict)
    else:
        summary.print_summary(options.output, seconds)
    if options.data_docs:
        print(f"The Data Docs are in {options.data_docs / 'index.html'}.")


def _build(
    engine: pipeline.Engine, options: pipeline.Options, force: bool
) -> dict[str, float] | None:
    """The seconds of each stage, or None if the warehouse is up to date."""
    from mortalis.pipeline import freshness
    from mortalis.publish.target import check_target
    from mortalis.quality.data_docs import check_docs_folder
    from mortalis.quality.own_expectations import expectations_in
    from mortalis.readers.datasets import find_datasets

    # Mistakes in the call or the settings should not wait for dbt.
    data = options.data or paths.EXAMPLE
    datasets = find_datasets(data)
    expectations_in(data, {dataset.name: dataset.folder for dataset in datasets})
    check_target(options.output, has_data=bool(options.data))
    fingerprint = freshness.fingerprint(data, datasets)
    if options.data_docs:
        check_docs_folder(options.data_docs)
    elif not force and freshness.is_up_to_date(options.output, fingerprint):
        return None
    return pipeline.run_pipeline(engine, options, datasets, fingerprint)
