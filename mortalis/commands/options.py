"""Options that several commands share."""

import argparse
from pathlib import Path

from mortalis.common import paths


def add_warehouse_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--db",
        type=Path,
        metavar="FILE",
        default=paths.warehouse_file(),
        help="the warehouse (default: MORTALIS_DB, or else mortality.duckdb)",
    )
