"""Fifteen countries over two centuries, and 900 simulated towns, must pass screening."""

import subprocess
import sys

import duckdb
import pytest
from support import ROOT, environment


@pytest.fixture(scope="module")
def screened(reference, tmp_path_factory):
    """The pipeline up to screening alone, since the rest would take a minute."""
    folder = tmp_path_factory.mktemp("false_alarms")
    (folder / "data").mkdir()
    for dataset in [*(reference / "countries").iterdir(), reference / "towns"]:
        (folder / "data" / dataset.name).symlink_to(dataset)
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "dbt.cli.main",
            "build",
            "--profiles-dir=profiles",
            "-s+screening",
            "--indirect-selection=empty",
        ],
        cwd=ROOT,
        env=environment(
            MORTALIS_DATA=str(folder / "data"),
            DBT_TARGET_PATH=str(folder),
            DBT_LOG_PATH=str(folder),
        ),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout
    with duckdb.connect(folder / "mortalis_build.duckdb", read_only=True) as build:
        yield build.sql("""
            select dataset::varchar dataset, geo::varchar geo, year, exposure, max(verdict) verdict,
                bool_or(test = 'unused') has_unused
            from scr_populations left join screening using (dataset, geo, sex, year)
            group by dataset, geo, sex, year, exposure
        """).df()


def test_nothing_real_is_unusable(screened):
    assert screened.dataset.nunique() == 16
    assert screened.query("verdict == 'unusable'").empty


def test_no_real_death_is_unused(screened):
    assert not screened.has_unused.fillna(False).any()


@pytest.mark.parametrize(
    ("which", "most"),
    [
        ("dataset != 'towns' and year >= 1950", 0.01),
        ("dataset != 'towns' and year < 1950", 0.05),
        ("dataset == 'towns' and exposure > 4000", 0.01),
    ],
)
def test_little_that_is_real_is_doubtful(screened, which, most):
    rows = screened.query(which)
    assert len(rows) >= 600 and rows.verdict.notna().mean() <= most
