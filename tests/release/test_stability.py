import re
import subprocess
import sys

import pytest
from support import ROOT, environment

from scripts.describe_release import RELEASED, TABLES_PAGE, public_interface, tables_page


@pytest.fixture(scope="module")
def offered(example):
    return public_interface(example.connection)


def test_nothing_released_is_removed_or_changed(offered):
    assert sorted(set(RELEASED.read_text("utf-8").splitlines()) - offered) == []


def test_what_is_added_is_listed_and_documented(example, offered):
    assert sorted(offered - set(RELEASED.read_text("utf-8").splitlines())) == [], "run `make docs`"
    assert TABLES_PAGE.read_text("utf-8") == tables_page(example.connection), "run `make docs`"


def test_every_setting_is_in_the_manual(offered):
    page = (ROOT / "docs/reference/settings.md").read_text("utf-8")
    keys = {line.split()[1] for line in offered if line.startswith("setting ")}
    assert sorted(key for key in keys if not re.search(rf"\b{key.split('.')[-1]}\b", page)) == []


def test_the_format_version_is_1(example):
    assert example.value("select format_version from build_info") == 1


@pytest.mark.parametrize("call", [["--help"], ["sql", "select count(*) from life_tables"]])
def test_quick_commands_import_neither_dbt_nor_great_expectations(example, call):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "mortalis", *call],
        env=environment(MORTALIS_DB=str(example.file)),
        capture_output=True,
        encoding="utf-8",
    )
    imported = set(re.findall(r"\| +(\w+)", done.stderr))
    assert done.returncode == 0 and "mortalis" in imported
    assert not imported & {"dbt", "great_expectations"}
