import os

import duckdb
import pytest
from release.publishing import ask, program, release, write

from mortalis.common.errors import InputError
from mortalis.warehouse.inventory import hand_changes, use_declared_names
from mortalis.warehouse.opening import open_warehouse

FORECASTS = {"forecasts": "select 'ours' as whose"}
UNCHANGED = ["No dataset, place or year was gained or lost.", "No e0 was revised."]


@pytest.fixture
def file(tmp_path):
    release(tmp_path / "it's.duckdb", 80)
    return tmp_path / "it's.duckdb"


def test_the_users_own_objects_are_carried_over(file):
    write(
        file,
        """
        create schema work; create type mood as enum ('glad', 'sad'); create sequence ids;
        create table work."my notes" (id int primary key default nextval('ids'), how mood);
        insert into work."my notes" (how) values ('glad');
        comment on table work."my notes" is 'mine';
        create view doubled as select 2 * e0 from life_expectancy;
        create macro months(years) as 12 * years;
        create macro above(x) as table select * from longest() t(e0) where e0 > x;
        create index by_e0 on life_expectancy (e0); comment on index by_e0 is 'quick'
        """,
    )
    assert release(file, 80) == UNCHANGED
    release(file, 82)
    assert ask(file, 'from work."my notes", doubled, above(months(1))') == [(1, "glad", 164, 82)]
    assert ask(file, "select comment from duckdb_tables() where schema_name = 'work'") == [
        ("mine",)
    ]
    assert ask(file, "select index_name, comment from duckdb_indexes()") == [("by_e0", "quick")]


@pytest.mark.parametrize("kind", ["table", "view"])
def test_a_name_that_the_user_had_first_stays_theirs(file, kind):
    write(file, f"create {kind} Forecasts as select 'theirs'")
    for _ in range(2):
        release(file, 80, FORECASTS)
        assert ask(file, "from forecasts, mortalis_forecasts") == [("theirs", "ours")]
        assert ask(
            file, "select code, topic, reason like '%as mortalis_forecasts%' from build_notes"
        ) == [("name_taken", "forecasts", True)]
    [(listed,)] = ask(file, "select published_tables from build_info")
    assert "mortalis_forecasts" in listed.split(",") and "forecasts" not in listed.split(",")
    with open_warehouse(file) as warehouse:
        use_declared_names(warehouse)
        assert warehouse.sql("from forecasts a, main.forecasts b").fetchall() == [("ours", "ours")]


def test_our_other_name_is_the_next_free_one_and_is_kept_until_it_is_dropped(file):
    write(file, "create table forecasts as select 1; create table MORTALIS_forecasts as select 2")
    release(file, 80, FORECASTS)
    write(file, "drop table forecasts; drop table mortalis_forecasts")
    release(file, 80, FORECASTS)
    names = "select table_name from duckdb_tables() where table_name like '%forecasts%'"
    assert ask(file, names) == [("mortalis_forecasts_2",)]
    write(file, "drop table mortalis_forecasts_2")
    release(file, 80, FORECASTS)
    assert ask(file, names) == [("forecasts",)]


def test_our_macro_gives_way_to_the_users_and_reads_our_table(file):
    write(
        file,
        "drop macro table longest; create macro Longest(x) as x + 1;"
        "drop table life_expectancy; create view life_expectancy as select 5 as e0",
    )
    release(file, 81)
    assert ask(file, "select longest(1), * from mortalis_longest(), life_expectancy") == [
        (2, 81, 5)
    ]


def test_a_macro_or_a_table_in_another_schema_takes_no_name_from_our_table(file):
    write(file, "create macro forecasts() as 1; create schema s; create table s.forecasts (n int)")
    release(file, 80, FORECASTS)
    assert ask(file, "from forecasts") == [("ours",)]


def test_the_users_comments_stay_while_ours_are_reworded(file):
    write(
        file,
        "comment on table life_expectancy is 'Ana''s table';"
        "comment on column life_expectancy.e0 is 'my column';"
        "comment on macro table longest is 'my macro'",
    )
    comments = """
        select comment from duckdb_tables() union select comment from duckdb_columns()
        where not internal union select comment from duckdb_functions()
        where function_name in ('longest', 'twice')
    """
    for wording in ("second", "third"):
        assert release(file, 80, wording=wording) == UNCHANGED
        assert {text for (text,) in ask(file, comments)} == {
            "Ana's table",
            "my column",
            "my macro",
            wording,
        }


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("update life_expectancy set sex = 'male'", "by hand: life_expectancy."),
        ("insert into source_files from source_files", "by hand: source_files."),
        ("delete from source_files", "by hand: source_files."),
        ("alter table build_notes add column mine int", "by hand: build_notes."),
        ("alter table life_expectancy rename e0 to e", "by hand: life_expectancy."),
        ("alter table source_files add primary key (dataset)", "by hand: source_files."),
        ("create or replace macro longest() as table select 1", "by hand: longest."),
        ("drop table life_expectancy", "dropped: life_expectancy."),
        ("drop macro table longest", "dropped: longest."),
    ],
)
def test_a_change_by_hand_is_replaced_and_told_once(file, statement, said):
    write(file, statement)
    assert release(file, 80)[0].endswith(said)
    os.utime(file)
    assert release(file, 80) == UNCHANGED


def test_a_file_that_nobody_wrote_to_is_not_scanned(file):
    with open_warehouse(file) as warehouse:
        warehouse.execute("create temp view life_expectancy as select error('scanned')")
        assert hand_changes(warehouse, file) == {}
        os.utime(file)
        with pytest.raises(duckdb.Error, match="scanned"):
            hand_changes(warehouse, file)


def test_a_build_tells_what_was_gained_lost_and_revised(file):
    kept = [("d", "ES", "total", 2020, 80), ("d", "FR", "total", 2019, 70)]
    release(
        file,
        [
            *kept,
            ("d", "FR", "total", 2020, 71),
            ("d", "PT", "total", 1990, 60),
            ("old", "ES", "total", 2020, 80),
        ],
    )
    assert release(
        file,
        [
            ("d", "ES", "total", 2020, 80.25),
            ("d", "FR", "total", 2019, 68.5),
            *(("d", "ES", "total", year, 81) for year in (2021, 2022, 2024)),
            ("d", "IT", "total", 2020, 82),
            ("new", "ES", "total", 2020, 10),
        ],
    ) == [
        "Gained 1 dataset (new).",
        "Gained in d: 1 place (IT); 3 years (2021-2022, 2024).",
        "Lost 1 dataset (old).",
        "Lost in d: 1 place (PT); 1 life table (FR total 2020).",
        "Largest revision of e0 (2 revised): -1.500 years, from 70.000 to 68.500, in d FR total 2019.",
    ]


def test_the_example_replaces_only_the_example(file, tmp_path):
    with pytest.raises(InputError, match="holds your own data"):
        release(file, 81, has_data=False)
    for e0, has_data in ((1, False), (2, False), (3, True)):
        release(tmp_path / "example.duckdb", e0, has_data=has_data)
    assert ask(file, "from longest()") == [(80,)]
    assert ask(tmp_path / "example.duckdb", "from longest()") == [(3,)]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("create unique index one on life_expectancy (geo)", 'index "one" does not fit the new'),
        (
            "alter table source_files add mine int; create index gone on source_files (mine)",
            'index "gone" does not fit.*mine',
        ),
        (
            "alter table source_files add primary key (dataset);"
            "create table visits (dataset text references source_files (dataset))",
            "depends on source_files.*visits",
        ),
    ],
)
def test_what_gets_in_the_way_is_named_and_the_old_file_stays(file, statement, message):
    write(file, statement)
    before = file.read_bytes()
    with pytest.raises(InputError, match=message):
        release(file, [("d", "ES", "total", year, 80) for year in (2020, 2021)])
    assert file.read_bytes() == before and not list(file.parent.glob("*draft*"))


@pytest.mark.parametrize("room", [0.5, 1.5], ids=["while copying", "while writing"])
def test_a_full_disk_gets_a_sentence_and_the_old_file_stays(file, room):
    write(file, "create table mine as select 7")
    before = file.read_bytes()
    code = (
        "import resource; from release.publishing import release\n"
        f"resource.setrlimit(resource.RLIMIT_FSIZE, [{int(room * len(before))}] * 2)\n"
        "try: release(file, 81, {'large': 'select random() as x from range(1500000)'})\n"
        "except Exception as error: print(repr(error))"
    )
    with program(file, code) as build:
        assert f"The disk of {file.parent} is full" in build.communicate()[0]
    assert file.read_bytes() == before and not list(file.parent.glob("*draft*"))


@pytest.mark.parametrize("kind", ["text", "database"])
def test_a_file_that_is_not_a_warehouse_is_never_overwritten(tmp_path, kind):
    file = tmp_path / "thesis.csv" if kind == "text" else tmp_path / "other.duckdb"
    if kind == "text":
        file.write_text("product,format_version\nmortalis,1\n")
    else:
        write(file, "create table build_info as select 1 as format_version")
    before = file.read_bytes()
    with pytest.raises(InputError, match="not a Mortalis warehouse"):
        release(file, 80)
    assert file.read_bytes() == before


def test_the_file_has_the_storage_version_that_duckdb_1_opens(file, example):
    write(file, "create table mine as select 7")
    release(file, 81)
    for warehouse in (file, example.file):
        assert int.from_bytes(warehouse.read_bytes()[12:20], "little") == 64  # DuckDB 0.9 to 1.1
