"""Running one of our modules in a process of its own, with a pipe each way."""

import gc
import os
import signal
import subprocess
import sys
from typing import BinaryIO


def python_module(name: str, **variables: str) -> tuple[list[str], dict[str, str]]:
    """The command and environment in which it finds what we find, and nothing in its own folder."""
    # Settings meant for the user's other dbt projects must not steer this one.
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("DBT_")}
    home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    path = [os.environ.get("PYTHONPATH", ""), *[entry for entry in sys.path if entry == home]]
    found = {"PYTHONPATH": os.pathsep.join(filter(None, path)), "PYTHONUTF8": "1"}
    return [sys.executable, "-P", "-m", name], inherited | found | variables


def start_module(name: str, **variables: str) -> subprocess.Popen[bytes]:
    command, environment = python_module(name, **variables)
    return subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def serve() -> tuple[BinaryIO, BinaryIO]:
    """Readies such a process. Returns the pipes from its parent and to it, now its alone.

    No `print` can then reach the one. Nor can a library that looks at standard input as it loads
    reach the other: on Windows it would hang for as long as a thread is reading there.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    gc.set_threshold(1_000_000, 20, 1000)  # imports make many lasting objects to keep scanning
    calls = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return calls, answers
