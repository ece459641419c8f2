import os
import shutil

import duckdb
import pytest
from support import mortalis, write_files

from mortalis.commands.cli import main
from mortalis.common import paths
from mortalis.pipeline import freshness
from mortalis.pipeline import run as pipeline
from mortalis.readers.datasets import find_datasets

FILES = {"deaths.csv": "year,age,mx\n2020,0+,0.01\n"}


def fingerprint(data):
    return freshness.fingerprint(data, find_datasets(data))


@pytest.fixture
def file(example, tmp_path):
    return shutil.copyfile(example.file, tmp_path / "copy.duckdb")


def test_a_build_with_nothing_changed_says_so_and_leaves_the_file(file):
    before = file.stat().st_mtime_ns
    done = mortalis("build", "-o", file)
    assert done.returncode == 0 and "nothing changed" in done.stdout
    assert file.stat().st_mtime_ns == before


def test_force_builds_all_the_same(file, monkeypatch):
    calls = []
    monkeypatch.setattr(pipeline, "run_pipeline", lambda *arguments: calls.append(arguments) or {})
    assert main(["build", "-o", str(file), "--force", "--memory-limit", "1GB"]) == 0
    assert [call[1] for call in calls] == [pipeline.Options(None, file, memory_limit="1GB")]


@pytest.mark.parametrize(
    ("statement", "is_fresh"),
    [
        ("drop table apvp", False),
        ("update life_expectancy set e0 = e0 + 1e-9 where rowid = 3", False),
        ("create table mine as from apvp; comment on table apvp is 'mine'", True),
    ],
)
def test_a_warehouse_is_up_to_date_until_our_part_of_it_is_changed(file, statement, is_fresh):
    with duckdb.connect(file) as mine:
        mine.execute(statement)
    assert freshness.is_up_to_date(file, fingerprint(paths.EXAMPLE)) == is_fresh


@pytest.mark.parametrize(
    "change",
    [
        {"deaths.csv": FILES["deaths.csv"].replace("01", "02")},
        {"more.csv": ""},
        {"mortalis.yml": "apvp: {ages: [1, 69]}"},
        {"expectations.yml": "life_tables: []"},
    ],
    ids=["a digit", "a file", "a setting", "an expectation"],
)
def test_any_change_shows_even_if_the_dates_do_not(tmp_path, change):
    before = fingerprint(write_files(tmp_path, FILES))
    written = (tmp_path / "deaths.csv").stat()
    write_files(tmp_path, change)
    os.utime(tmp_path / "deaths.csv", ns=(written.st_atime_ns, written.st_mtime_ns))
    assert fingerprint(tmp_path) != before


def test_another_version_of_the_models_builds_again(tmp_path, monkeypatch):
    data = write_files(tmp_path / "data", FILES)
    project = write_files(tmp_path / "project", {"dbt_project.yml": "", "models/a.sql": "select 1"})
    monkeypatch.setattr(paths, "PROJECT", project)
    before = fingerprint(data)
    write_files(project, {"models/a.sql": "select 2"})
    assert fingerprint(data) != before
