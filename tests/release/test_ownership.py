"""A rebuild keeps the file's owner, group and permissions, or says that it could not."""

import os
import tempfile
from pathlib import Path

import pytest
from release.publishing import ask, program, release

ANA, BEN, TEAM = 54321, 54322, 54323

pytestmark = pytest.mark.skipif(
    not hasattr(os, "geteuid") or os.geteuid() != 0, reason="only root can act as other users"
)


@pytest.fixture
def file():
    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other users
        os.chmod(folder, 0o777)
        release(file := Path(folder) / "w.duckdb", 80)
        os.chown(file, ANA, TEAM)
        file.chmod(0o664)
        yield file


def ownership(file):
    status = file.stat()
    return status.st_uid, status.st_gid, status.st_mode & 0o777


def release_as(user, groups, file, e0):
    # Python and the checkout may be closed to that user, so all is loaded first, and no keeper runs.
    code = (
        "from release.publishing import release; from mortalis.publish import changes, swap\n"
        "import contextlib, grp, pwd; release(file + '0', 1); release(file + '0', 1)\n"
        "os.remove(file + '0'); changes.version = lambda _: duckdb.__version__\n"
        "def unlocked(s): s._state = s._current_state(); return contextlib.nullcontext()\n"
        "swap.Swap._locked = unlocked\n"
        f"os.setgroups({groups}); os.setgid({user}); os.setuid({user})\n"
        f"print(*release(file, {e0}))"
    )
    with program(file, code) as build:
        said = build.communicate()[0]
    assert ask(file, "from longest()") == [(e0,)]
    return said


def test_root_keeps_the_owner_and_the_group_and_the_owner_can_build_next(file):
    assert "file's" not in " ".join(release(file, 81))
    assert ownership(file) == (ANA, TEAM, 0o664)
    assert "file's" not in release_as(ANA, [TEAM], file, 82)
    assert ownership(file) == (ANA, TEAM, 0o664)


def test_a_member_of_the_group_keeps_the_group_and_tells_of_the_owner(file):
    said = release_as(BEN, [TEAM], file, 81)
    assert ownership(file) == (BEN, TEAM, 0o664)
    assert f"owner was {ANA} and is now {BEN}" in said and "group was" not in said


def test_an_owner_outside_the_group_tells_of_the_group(file):
    release_as(ANA, [], file, 81)
    assert ownership(file) == (ANA, ANA, 0o664)
    [(changes,)] = ask(file, "select changes from build_info")
    assert f"group was {TEAM} and is now {ANA}" in changes and "owner was" not in changes
