"""Each order in which a build and other programs may come to the file, with real processes."""

import os
import sys
import time

import pytest
from release.publishing import ask, paused, program, release, write

from mortalis.commands.cli import main
from mortalis.common.errors import InputError, MortalisError
from mortalis.publish.swap import Swap
from mortalis.warehouse import opening as warehouse
from mortalis.warehouse.logs import logs_of

BOTH = "select e0, (select list(n order by n) from mine) from life_expectancy"
WRITER = "c = duckdb.connect(file); c.execute('insert into mine values (2)'); pause()\n"
READER = "c = duckdb.connect(file, read_only=True); pause()\n"
BUILD = "from release.publishing import release; from mortalis.publish.swap import Swap\n"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(warehouse, "PATIENCE", 0.3)
    release(tmp_path / "it's.duckdb", 80)
    write(tmp_path / "it's.duckdb", "create table mine as select 1 as n")
    return tmp_path / "it's.duckdb"


@pytest.fixture
def logged(file):
    """A killed writer has left its commit in the log."""
    with paused(file, WRITER):
        pass
    assert logs_of(file)[0].exists()
    return file


def succeeds(file, code):
    with program(file, code) as process:
        return process.communicate()[0].strip() if process.wait() == 0 else None


def build_paused_at_the_swap(file, when):
    steps = "pause(); replace(a, b)" if when == "before" else "replace(a, b); pause()"
    return paused(
        file,
        f"{BUILD}def slowly(a, b, replace=os.replace):\n"
        f"    if str(b) == file: {steps}\n"
        "    else: replace(a, b)\n"
        "os.replace = slowly; release(file, 81)",
    )


def test_a_reader_does_not_block_a_build_and_keeps_its_view(logged):
    with paused(logged, f"{READER}print(c.sql({BOTH!r}).fetchall())") as reader:
        release(logged, 81)
        assert reader.communicate("\n")[0] == "[(80.0, [1, 2])]\n"
    assert ask(logged, BOTH) == [(81, [1, 2])]


def test_from_the_copy_to_the_swap_writers_are_kept_out_and_readers_are_not(file):
    with paused(
        file, f"{BUILD}f = Swap.finish; Swap.finish = lambda s: (pause(), f(s)); release(file, 81)"
    ) as build:
        assert succeeds(file, "duckdb.connect(file)") is None
        assert succeeds(file, "print(duckdb.connect(file, True).sql('from mine').fetchall())")
        build.communicate("\n")
    assert ask(file, BOTH) == [(81, [1])]


@pytest.mark.parametrize("end", ["c.close()", "os._exit(9)"])
def test_a_writer_that_stays_is_named_and_loses_nothing(file, end):
    with paused(file, f"{WRITER}c.execute('insert into mine values (3)'); {end}") as writer:
        with pytest.raises(
            MortalisError, match=rf"python.*PID {writer.pid}.*Close.*s\.new\.duckdb"
        ):
            release(file, 81)
        writer.communicate("\n")
    assert ask(file, BOTH) == [(80, [1, 2, 3])]
    assert ask(file.with_stem("it's.new"), "select e0 from life_expectancy") == [(81,)]
    release(file, 82)
    assert ask(file, BOTH) == [(82, [1, 2, 3])]


def test_a_build_waits_for_a_writer_that_soon_leaves(file, monkeypatch):
    monkeypatch.setattr(warehouse, "PATIENCE", 60)
    with paused(file, f"{WRITER}c.execute('insert into mine values (3)'); c.close()") as writer:
        monkeypatch.setattr(time, "sleep", lambda _: writer.poll() is None and writer.communicate())
        release(file, 81)
    assert ask(file, BOTH) == [(81, [1, 2, 3])]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the lock is kept for one second")
def test_a_writer_that_opened_the_old_file_cannot_lock_it_after_the_swap(file):
    # DuckDB's own two steps, with the whole build between them.
    code = (
        "import fcntl; old = os.open(file, os.O_RDWR); pause()\n"
        "try: fcntl.lockf(old, fcntl.LOCK_EX | fcntl.LOCK_NB)\n"
        "except OSError: print('refused')"
    )
    with paused(file, code) as writer:
        assert succeeds(file, f"{BUILD}release(file, 81)") is not None
        assert writer.communicate("\n")[0] == "refused\n"


def test_a_killed_writers_log_is_carried_over_and_not_replayed(file):
    statements = "insert into mine values (2); delete from life_expectancy"
    with paused(file, f"c = duckdb.connect(file); c.execute({statements!r}); pause()"):
        pass
    assert "Replaced what was changed by hand: life_expectancy." in release(file, 81)
    assert not list(file.parent.glob("*.wal*"))
    assert ask(file, BOTH) == [(81, [1, 2])]


def test_a_writer_just_after_the_swap_finds_no_old_log_and_keeps_its_own(logged):
    with build_paused_at_the_swap(logged, "after") as build:
        with paused(logged, WRITER.replace("(2)", "(3)")):
            build.communicate("\n")
        assert build.returncode == 0
    assert ask(logged, BOTH) == [(81, [1, 2, 3])]


@pytest.mark.parametrize(("when", "e0"), [("before", 80), ("after", 81)])
def test_a_build_killed_at_the_swap_loses_nothing(logged, monkeypatch, when, e0):
    with build_paused_at_the_swap(logged, when):
        pass
    monkeypatch.setattr(warehouse, "PATIENCE", 60)
    assert main(["sql", "insert into mine values (3)", "--db", str(logged)]) == 0
    assert ask(logged, BOTH) == [(e0, [1, 2, 3])]
    release(logged, 82)
    assert ask(logged, BOTH) == [(82, [1, 2, 3])]
    assert {path.name for path in logged.parent.iterdir()} <= {logged.name, ".it's.duckdb.lock"}


def cut_the_power_at_the_swap(file):
    code = (
        f"{BUILD}import subprocess\n"
        "keepers = []; start = subprocess.Popen\n"
        "subprocess.Popen = lambda *a, **k: keepers.append(start(*a, **k)) or keepers[-1]\n"
        "def cut(a, b, replace=os.replace):\n"
        "    if str(b) == file: keepers[0].kill(); keepers[0].wait(); os._exit(0)\n"
        "    replace(a, b)\n"
        "os.replace = cut; release(file, 81)"
    )
    assert succeeds(file, code) is not None
    assert not logs_of(file)[0].exists()


def test_after_a_power_cut_at_the_swap_the_next_build_finds_the_log(logged):
    cut_the_power_at_the_swap(logged)
    release(logged, 82)
    assert ask(logged, BOTH) == [(82, [1, 2])]


def test_a_log_that_no_longer_fits_the_file_is_rescued_and_not_replayed(logged):
    cut_the_power_at_the_swap(logged)
    write(logged, "insert into mine values (3)")
    with pytest.raises(MortalisError, match=r"cut off.*s\.rescued1\.duckdb"):
        release(logged, 82)
    assert ask(logged.with_stem("it's.rescued1"), BOTH) == [(81, [1, 2])]
    release(logged, 82)
    assert ask(logged, BOTH) == [(82, [1, 3])]


def test_a_log_whose_file_was_moved_is_kept_and_not_replayed(logged):
    moved = logged.rename(logged.with_stem("moved"))
    assert "it's.stray1.duckdb.wal" in release(logged, 81)[0]
    assert ask(logged, "select e0 from life_expectancy") == [(81,)]
    logged.with_name("it's.stray1.duckdb.wal").rename(logs_of(moved)[0])
    assert ask(moved, BOTH) == [(80, [1, 2])]


def before_the_swap(monkeypatch, event):
    def finish(swap):
        monkeypatch.setattr(Swap, "finish", original)
        event()
        original(swap)

    original = Swap.finish
    monkeypatch.setattr(Swap, "finish", finish)


@pytest.mark.parametrize("had_one", [False, True])
def test_a_warehouse_that_appears_meanwhile_is_carried_over(file, monkeypatch, had_one):
    target = file.with_stem("target")
    if had_one:
        release(target, 79)
    before_the_swap(monkeypatch, lambda: file.replace(target))
    release(target, 81)
    assert ask(target, BOTH) == [(81, [1])]


def test_another_database_that_appears_meanwhile_is_not_overwritten(tmp_path, monkeypatch):
    file = tmp_path / "w.duckdb"
    code = "duckdb.connect(file).execute('create table mine as select 7').close()"
    before_the_swap(monkeypatch, lambda: succeeds(file, code))
    with pytest.raises(InputError, match="not a Mortalis warehouse"):
        release(file, 81)
    assert ask(file, "from mine") == [(7,)]


def test_where_the_system_forbids_the_swap_the_new_file_is_kept_beside(logged, monkeypatch):
    def replace(source, target, replace=os.replace):
        if target == logged:
            raise PermissionError
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(MortalisError, match=r"in use.*it's\.new\.duckdb"):
        release(logged, 81)
    assert ask(logged, BOTH) == [(80, [1, 2])]
    assert ask(logged.with_stem("it's.new"), "select e0 from life_expectancy") == [(81,)]


def test_two_builds_and_a_busy_writer_lose_no_commit(file):
    builds = f"{BUILD}for _ in range(3): release(file, 81)"
    inserts = (
        "from mortalis.commands.cli import main; from mortalis.warehouse import opening as warehouse; import time\n"
        "warehouse.PATIENCE = 120\n"
        "for n in range(2, 16):\n"
        "    assert main(['sql', f'insert into mine values ({n})', '--db', file]) == 0\n"
        "    time.sleep(0.3)"
    )
    with program(file, builds) as a, program(file, builds) as b, program(file, inserts) as writer:
        assert [process.wait() for process in (a, b, writer)] == [0, 0, 0]
    assert ask(file, BOTH) == [(81, list(range(1, 16)))]


def test_sql_says_why_it_cannot_write_while_a_build_publishes(file, capsys):
    with build_paused_at_the_swap(file, "before"):
        assert main(["sql", "insert into mine values (2)", "--db", str(file)]) == 1
    assert "Nothing was written" in (said := capsys.readouterr().err) and "a build" in said
