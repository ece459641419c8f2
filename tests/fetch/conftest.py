"""No test here can reach a live service: each has every base address on its own server."""

import os
import socket
from types import SimpleNamespace

import pytest
from fetch.services import serving

from mortalis.commands.cli import main
from mortalis.fetch import client
from mortalis.fetch.services import SERVICES


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    resolve = socket.getaddrinfo

    def loopback_only(host, *arguments, **options):
        assert host == "127.0.0.1", f"a test tried to reach {host}"
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")  # the system's own proxy is not used either
    monkeypatch.chdir(tmp_path)
    with serving() as server:
        monkeypatch.setenv("MORTALIS_BASE_URL", server.url)
        for service in SERVICES:
            monkeypatch.setenv(f"MORTALIS_{service.upper()}_URL", server.url)
        yield server


@pytest.fixture
def fetch(server, monkeypatch, capsys):
    """Runs the command. Its pauses are listed, and take no time."""

    def run(*arguments):
        pauses = []
        monkeypatch.setattr(client, "time", SimpleNamespace(sleep=pauses.append, time=lambda: 0))
        status = main(["fetch", *arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err, pauses=pauses)

    return run
