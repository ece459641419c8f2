"""Download public data into a data folder."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from mortalis.common.errors import InputError
from mortalis.fetch.services import SERVICES, base_addresses


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar="SOURCE",
        type=lambda name: name.lower().replace("_", "-"),
        help="spain, eurostat or model-tables",
    )
    parser.add_argument(
        "places", nargs="*", metavar="PLACE", help="for eurostat: countries or regions (ES PT ES53)"
    )
    parser.add_argument(
        "--to",
        type=Path,
        metavar="DIR",
        default=Path("data"),
        help="the data folder; each source is a dataset within it (default: data)",
    )
    parser.add_argument(
        "--base-url",
        action="append",
        default=[],
        metavar="[SERVICE=]URL",
        help=f"another address for every service, or for one of {', '.join(SERVICES)}"
        " (default: MORTALIS_<SERVICE>_URL, or MORTALIS_BASE_URL, or else the service's own)",
    )
    parser.add_argument(
        "--timeout",
        type=_number(float, 0.01),
        default=120,
        metavar="SECONDS",
        help="of silence, before an attempt fails (default: 120)",
    )
    parser.add_argument(
        "--retries",
        type=_number(int, 0),
        default=4,
        metavar="N",
        help="after a failure that may pass (default: 4)",
    )
    parser.add_argument(
        "--max-wait",
        type=_number(float, 0),
        default=1800,
        metavar="SECONDS",
        help="for a service to prepare a file (default: 1800)",
    )
    parser.add_argument("--force", action="store_true", help="download even what has not changed")


def _number(kind: type, least: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        value: float = kind(text)
        if not least <= value < math.inf:
            raise argparse.ArgumentTypeError(f"must be {least} or more")
        return value

    return number


def run(arguments: argparse.Namespace) -> None:
    from mortalis.fetch.client import Patience
    from mortalis.fetch.eurostat import eurostat
    from mortalis.fetch.ine import spain
    from mortalis.fetch.transfer import fetch_all
    from mortalis.fetch.un import model_tables

    source, places = arguments.source, arguments.places
    sources = {"spain": spain, "eurostat": lambda: eurostat(places), "model-tables": model_tables}
    if source == "hmd":
        raise InputError(
            "The HMD needs a login, and Mortalis stores no password. Download a country's zip file"
            f" from https://www.mortality.org into a folder within {arguments.to}, as it is."
        )
    if source not in sources:
        raise InputError(f'"{source}" is not a source. Choose from {", ".join(sources)}.')
    if places and source != "eurostat":
        raise InputError(f"`mortalis fetch {source}` takes no places; name a folder with --to.")
    bases = base_addresses(arguments.base_url)
    patience = Patience(arguments.timeout, arguments.retries, arguments.max_wait)
    fetch_all(sources[source](), arguments.to, bases, patience, arguments.force)
    print(f"Next: mortalis build {arguments.to}")
