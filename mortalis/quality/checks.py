"""The invariants. Each is an SQL condition, true of a row that breaks it."""

from dataclasses import dataclass

from mortalis.common.sql_text import identifier
from mortalis.warehouse.published import LIFE_TABLE_COLUMNS, Published

RADIX = 100_000


@dataclass(frozen=True)
class Check:
    name: str
    rule: str
    broken: str


@dataclass(frozen=True)
class Screen:
    """Checks that are answered by one query on a table."""

    rows: str
    place: list[str]  # the columns that tell the user where a check broke
    checks: list[Check]


_EACH_AGE = [
    Check("open_group_q_is_1", "q = 1 in the open group", "age_width is null and qx <> 1"),
    Check("q_between_0_and_1", "0 ≤ q ≤ 1", "qx not between 0 and 1"),
    Check("p_is_1_minus_q", "p = 1 − q", "abs(px + qx - 1) > 1e-12"),
    Check("m_not_negative", "m ≥ 0", "mx < 0"),
    Check("a_within_group", "0 ≤ a ≤ the group's width", "ax < 0 or ax > age_width + 1e-9"),
    Check("e_is_t_over_l", "e = T / l", "abs(ex * lx - person_years_above) > 1e-9 * abs(ex * lx)"),
    Check(
        "life_table_complete",
        "every life-table column has a value",
        " or ".join(f"{name} is null" for name in sorted(LIFE_TABLE_COLUMNS - {"age_width"})),
    ),
]


def _key_unique(broken: str) -> Check:
    return Check("key_unique", "one row for each key", broken)


_NEIGHBOURS = [
    _key_unique("next_age = age"),
    Check("l_never_rises", "l never rises with age", "next_lx > lx * (1 + 1e-12)"),
    Check(
        "ages_contiguous",
        "ages have no gap or overlap, and end in one open group",
        "age + age_width is distinct from next_age",
    ),
]

_DEATHS_SUM = Check(
    "deaths_sum_to_radix",
    "Σd = l₀ = 100,000",
    f"abs(deaths - first_lx) > 1e-4 or abs(first_lx - {RADIX}) > 1e-4",
)

# The columns that are amounts, and so add up over causes.
_ADDITIVE = ("deaths", "years_lost", "contribution")


def screens_for(table: Published) -> list[Screen]:
    names = {column.name for column in table.columns}
    screens = [_each_row(table)]
    if table.is_life_table:
        screens += _whole_life_tables(table)
    elif table.key:
        screens.append(_unique_key(table))
    if "cause" in table.key and (amounts := [name for name in _ADDITIVE if name in names]):
        screens.append(_causes_sum(table, amounts))
    return screens


def _listed(names: list[str]) -> str:
    return ", ".join(map(identifier, names))


def _each_row(table: Published) -> Screen:
    floats = [identifier(column.name) for column in table.columns if column.data_type == "double"]
    finite = " or ".join(f"not isfinite({name}::double)" for name in floats)
    checks = [Check("values_finite", "no value is NaN or infinite", finite)] if floats else []
    return Screen(table.relation, table.key, checks + (_EACH_AGE if table.is_life_table else []))


def _unique_key(table: Published) -> Screen:
    key = _listed(table.key)
    rows = f"(select {key}, count(*) as copies from {table.relation} group by all)"
    return Screen(rows, table.key, [_key_unique("copies > 1")])


def _whole_life_tables(table: Published) -> list[Screen]:
    population = _listed([name for name in table.key if name != "age"])
    # Sorting by a hash spares the names; two tables with one hash could only fail, never pass.
    neighbours = f"""(
        select {population}, age, age_width, lx,
            lead(age) over ages as next_age, lead(lx) over ages as next_lx
        from (select *, hash({population}) as table_hash from {table.relation})
        window ages as (partition by table_hash order by age)
    )"""
    sums = f"""(
        select {population}, min(age) as age, sum(dx) as deaths, arg_min(lx, age) as first_lx
        from {table.relation} group by all
    )"""
    return [Screen(neighbours, table.key, _NEIGHBOURS), Screen(sums, table.key, [_DEATHS_SUM])]


def _causes_sum(table: Published, amounts: list[str]) -> Screen:
    place = [name for name in table.key if name != "cause"]
    gaps = " or ".join(
        f"abs(sum(if(cause = 'all', {name}, -{name}))) > 1e-9 + 1e-7 * sum(abs({name}))"
        for name in amounts
    )
    rows = f"""(
        select {_listed(place)}, bool_or(cause <> 'all') and ({gaps}) as differs
        from {table.relation} group by {_listed(place)}
    )"""
    return Screen(rows, place, [Check("causes_sum_to_all", "the causes sum to all", "differs")])
