"""A real DuckDB 1.1 writer opens the warehouse by a link, and so keeps its log beside the link."""

import os

import pytest
from release.publishing import ask, duckdb_1_1, paused, program, release, write
from release.test_swap import BOTH, build_paused_at_the_swap, cut_the_power_at_the_swap

import mortalis
from mortalis.commands.cli import main
from mortalis.common.errors import MortalisError
from mortalis.pipeline.freshness import is_up_to_date
from mortalis.warehouse import opening

INSERT = "insert into mine values (2)"
HARMFUL = f"{INSERT}; delete from life_expectancy"


@pytest.fixture
def names(tmp_path, monkeypatch):
    """outer leads to inner, and that to the file, each in a folder of its own."""
    monkeypatch.setattr(opening, "PATIENCE", 0.3)
    found = {name: tmp_path / name / f"{name}.duckdb" for name in ("file", "inner", "outer")}
    found["sibling"] = tmp_path / "file" / "latest.duckdb"
    for path in found.values():
        path.parent.mkdir(exist_ok=True)
    release(found["file"], 80)
    write(found["file"], "create table mine as select 1 as n")
    found["inner"].symlink_to("../file/file.duckdb")
    found["outer"].symlink_to(found["inner"])
    found["sibling"].symlink_to("file.duckdb")
    return found


def old_writer(link, statements=INSERT):
    return paused(
        link, f"c = duckdb.connect(file); c.execute({statements!r}); pause()", duckdb_1_1()
    )


def kill_a_writer(link, statements=INSERT):
    with old_writer(link, statements):
        pass
    assert os.path.exists(f"{link}.wal")


def seen_by_1_1(link):
    code = f"c = duckdb.connect(file); print(c.sql({BOTH!r}).fetchall())"
    with program(link, code, duckdb_1_1()) as process:
        return process.communicate()[0].strip()


@pytest.mark.parametrize(
    ("writer", "build"), [("outer", "outer"), ("inner", "outer"), ("sibling", "file")]
)
def test_the_commits_are_carried_over_and_the_log_deletes_no_new_row(names, writer, build):
    kill_a_writer(names[writer], HARMFUL)
    assert "Replaced what was changed by hand: life_expectancy." in release(names[build], 81)
    assert seen_by_1_1(names[writer]) == "[(81.0, [1, 2])]"
    assert names[writer].is_symlink() and not list(names["file"].parents[1].rglob("*.wal*"))


def test_a_link_that_one_build_was_given_is_known_to_later_ones(names):
    release(names["outer"], 80)
    release(names["file"], 80)
    kill_a_writer(names["outer"], HARMFUL)
    release(names["file"], 81)
    assert seen_by_1_1(names["outer"]) == "[(81.0, [1, 2])]"


def test_a_known_link_that_now_leads_elsewhere_keeps_its_log(names, tmp_path):
    release(names["outer"], 80)
    release(other := tmp_path / "other.duckdb", 70)
    write(other, "create table mine as select 7 as n")
    names["outer"].unlink()
    names["outer"].symlink_to(other)
    kill_a_writer(names["outer"])
    release(names["file"], 81)
    assert ask(names["file"], BOTH) == [(81, [1])]
    assert seen_by_1_1(names["outer"]) == "[(70.0, [2, 7])]"


@pytest.mark.parametrize("since", ["rebuilt", "written", "relinked"])
def test_a_log_that_may_not_fit_the_file_is_rescued_and_not_replayed(names, since):
    kill_a_writer(names["outer"], f"{INSERT}; delete from mine where n = 1")
    if since == "rebuilt":
        release(names["file"], 80)  # it cannot know of the link
    elif since == "written":
        write(names["file"], "create table more as select 1")
    else:
        names["inner"].unlink()
        names["inner"].symlink_to(names["file"])
    assert ask(names["outer"], BOTH) == [(80, [1])]
    assert "file.rescued1.duckdb is a copy with that log" in release(names["outer"], 81)[0]
    assert seen_by_1_1(names["outer"]) == "[(81.0, [1])]"
    assert ask(names["file"].with_stem("file.rescued1"), BOTH) == [(80, [2])]


def test_of_two_logs_the_later_is_carried_over_and_the_other_rescued(names):
    kill_a_writer(names["inner"])
    kill_a_writer(names["outer"], "insert into mine values (3)")
    release(names["outer"], 81)
    assert seen_by_1_1(names["inner"]) == "[(81.0, [1, 3])]"
    assert ask(names["file"].with_stem("file.rescued1"), BOTH) == [(80, [1, 2])]


def test_a_log_beside_a_link_to_nothing_is_kept_and_not_replayed(names):
    kill_a_writer(names["outer"], HARMFUL)
    names["file"].unlink()
    assert "outer.stray1.duckdb.wal" in release(names["outer"], 81)[0]
    write(names["file"], "create table mine as select 5 as n")
    assert seen_by_1_1(names["outer"]) == "[(81.0, [5])]"


def test_commands_that_read_see_the_commits(names, tmp_path, capsys):
    kill_a_writer(names["inner"])
    db = ["--db", str(names["outer"])]
    assert main(["sql", "select sum(n) as n from mine", "--csv", *db]) == 0
    assert capsys.readouterr().out == "n\n3\n"
    assert main(["export", "mine", "-o", str(tmp_path), *db]) == 0
    assert (tmp_path / "mine.csv").read_text("utf-8-sig").split() == ["n", "1", "2"]
    with mortalis.connect(names["outer"]) as warehouse:
        assert warehouse.sql(BOTH).fetchall() == [(80, [1, 2])]
    assert seen_by_1_1(names["inner"]) == "[(80.0, [1, 2])]"


def test_sql_does_not_write_past_the_log_until_a_build_has_kept_it(names, capsys):
    call = ["sql", "insert into mine values (3)", "--db", str(names["outer"])]
    kill_a_writer(names["inner"])
    assert main(call) == 1
    assert "Nothing was written. Run `mortalis build`" in capsys.readouterr().err
    release(names["outer"], 81)
    assert main(call) == 0
    assert seen_by_1_1(names["inner"]) == "[(81.0, [1, 2, 3])]"


def test_a_warehouse_with_such_a_log_is_not_up_to_date(names):
    info = "select 'mortalis' product, 1 format_version, false is_example, 'same' fingerprint,"
    info += " '' duckdb_version, '' published_tables, '' published_macros, '' inventory, '' changes"
    release(names["file"], 80, {"build_info": info})
    assert is_up_to_date(names["outer"], "same")
    kill_a_writer(names["outer"])
    assert not is_up_to_date(names["outer"], "same")


def test_a_writer_that_stays_keeps_its_log_and_is_read(names):
    with old_writer(names["outer"]):
        assert ask(names["outer"], BOTH) == [(80, [1, 2])]
        with pytest.raises(MortalisError, match="is open in"):
            release(names["outer"], 81)
    assert seen_by_1_1(names["outer"]) == "[(80.0, [1, 2])]"


def test_a_build_killed_at_the_swap_puts_the_log_back_beside_the_link(names, monkeypatch):
    kill_a_writer(names["sibling"])
    with build_paused_at_the_swap(names["file"], "before"):
        assert not os.path.exists(f"{names['sibling']}.wal")
    monkeypatch.setattr(opening, "PATIENCE", 60)
    opening.patiently(lambda: opening.connect(names["file"], write=True)).close()
    assert seen_by_1_1(names["sibling"]) == "[(80.0, [1, 2])]"


def test_after_a_power_cut_at_the_swap_the_next_build_finds_the_log(names):
    release(names["outer"], 80)
    kill_a_writer(names["outer"])
    cut_the_power_at_the_swap(names["file"])
    assert not os.path.exists(f"{names['outer']}.wal")
    release(names["file"], 82)
    assert seen_by_1_1(names["outer"]) == "[(82.0, [1, 2])]"
