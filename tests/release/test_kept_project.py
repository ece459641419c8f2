"""The cache of the compiled project may cost time, and never a result."""

import pytest
from dbt.contracts.graph.manifest import Manifest
from support import write_files

from mortalis.common import paths
from mortalis.pipeline import kept_project


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """Loads the project, and tells whether it had to be compiled."""
    calls = []
    project = write_files(tmp_path / "project", {"models/a.sql": "select 1"})
    monkeypatch.setattr(paths, "PROJECT", project)
    monkeypatch.setattr(kept_project, "user_cache_path", lambda name: tmp_path / "cache")
    monkeypatch.setattr(kept_project, "_compile", lambda flags: calls.append(1) or Manifest())

    def load():
        calls.clear()
        assert isinstance(kept_project.compiled_project([]), Manifest)
        return bool(calls)

    return load


def test_the_project_is_compiled_again_only_when_it_changes(compiles, tmp_path):
    assert [compiles(), compiles()] == [True, False]
    write_files(tmp_path, {"project/models/a.sql": "select 2"})
    assert [compiles(), compiles()] == [True, False]


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"x"])
def test_a_damaged_cache_is_replaced(compiles, tmp_path, damage):
    compiles()
    [file] = (tmp_path / "cache").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_a_cache_that_cannot_be_written_only_costs_time(compiles, tmp_path):
    (tmp_path / "cache").write_text("a file, where the folder would be")
    assert [compiles(), compiles()] == [True, True]
