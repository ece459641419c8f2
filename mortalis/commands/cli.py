"""The command line. Commands import their heavy libraries only when they run."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from mortalis import __version__
from mortalis.common.errors import MortalisError, says_disk_is_full

# Each is a module of mortalis.commands, with `add_arguments` and `run`.
COMMANDS = (
    "build",
    "export",
    "fetch",
    "inspect",
    "sql",
    "report",
)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mortalis", description="From official mortality files to a checked DuckDB warehouse."
    )
    parser.add_argument("--version", action="version", version=f"mortalis {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"mortalis.commands.{name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console must not end a build
    arguments = make_parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except MortalisError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as in `mortalis sql ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        if not says_disk_is_full(str(error)):
            raise
        print(f"A disk is full: {error}. Free some space, and try again.", file=sys.stderr)
        return 1
    return 0
