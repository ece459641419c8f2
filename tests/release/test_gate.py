import duckdb
import pytest

from mortalis.common.errors import MortalisError
from mortalis.quality.checks import screens_for
from mortalis.quality.gate import run_gate
from mortalis.warehouse.published import Column, Published

SOUND = """
    create table lives as select geo, age, age_width, columns(* exclude (geo, age, age_width))::double
    from (values
        ('ES', 50, 1, 2 / 9, 0.5, 0.2, 0.8, 1e5, 2e4, 9e4, 23e4, 2.3),
        ('ES', 51, 1, 2 / 3, 0.5, 0.5, 0.5, 8e4, 4e4, 6e4, 14e4, 1.75),
        ('ES', 52, null, 0.5, 2, 1, 0, 4e4, 4e4, 8e4, 8e4, 2)
    ) t(geo, age, age_width, mx, ax, qx, px, lx, dx, person_years, person_years_above, ex);
    create table by_cause as from (values
        ('ES', 50, 'all', 5e0), ('ES', 50, 'external', 2e0), ('ES', 50, 'other', 3e0)
    ) t(geo, age, cause, deaths)
"""
BREAKS = {
    "open_group_q_is_1": ("update lives set qx = 0.9 where age = 52", 52),
    "q_between_0_and_1": ("update lives set qx = 1.01 where age = 51", 51),
    "p_is_1_minus_q": ("update lives set px = 0.4 where age = 51", 51),
    "m_not_negative": ("update lives set mx = -0.1 where age = 51", 51),
    "a_within_group": ("update lives set ax = 1.2 where age = 51", 51),
    "e_is_t_over_l": ("update lives set ex = 1.76 where age = 51", 51),
    "life_table_complete": ("update lives set dx = null where age = 51", 51),
    "l_never_rises": ("update lives set lx = 9e4 where age = 52", 51),
    "ages_contiguous": ("delete from lives where age = 51", 50),
    "deaths_sum_to_radix": ("update lives set dx = 20001 where age = 50", 50),
    "values_finite": ("update lives set mx = 'nan' where age = 51", 51),
    "key_unique": ("insert into lives from lives where age = 51", 51),
    "causes_sum_to_all": ("update by_cause set deaths = 4 where cause = 'other'", 50),
}


def tables(build):
    def declared(name, key):
        columns = build.sql(f"describe {name}").fetchall()
        return Published(
            name, name, "", key, [Column(c[0], c[1].lower(), "") for c in columns], None
        )

    return [declared("lives", ["geo", "age"]), declared("by_cause", ["geo", "age", "cause"])]


@pytest.fixture
def build():
    return duckdb.connect().execute(SOUND)


def test_a_sound_table_passes_every_check_and_each_has_a_test(build):
    assert run_gate(build, tables(build)).success.all()
    assert {c.name for t in tables(build) for s in screens_for(t) for c in s.checks} == set(BREAKS)


@pytest.mark.parametrize(
    ("check", "damage", "age"),
    [
        *((check, *how) for check, how in BREAKS.items()),
        ("key_unique", "insert into by_cause from by_cause where cause = 'other'", 50),
        ("ages_contiguous", "update lives set age_width = 2 where age = 50", 50),
        ("ages_contiguous", "update lives set age_width = 1 where age = 52", 52),
    ],
)
def test_a_broken_invariant_names_the_population_and_age(build, check, damage, age):
    build.execute(damage)
    with pytest.raises(MortalisError, match=f"breaks {check} .*geo ES, age {age}"):
        run_gate(build, tables(build))


def test_every_table_of_life_table_columns_is_gated(example):
    having = example.frame(
        "select table_name from duckdb_columns() where column_name = 'person_years_above'"
    )
    gated = example.frame(
        "select table_name from quality_checks where check_name = 'l_never_rises' and success"
    )
    assert (
        set(having.table_name) == set(gated.table_name) >= {"life_tables", "life_tables_by_method"}
    )
