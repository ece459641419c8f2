"""Reads the invariants as SQL, to pick from a large table the populations that may break one."""

from collections.abc import Callable
from typing import Any

from mortalis.common.sql_text import identifier
from mortalis.quality.invariants import Check

# What rounding may account for.
RISE_SLACK, RADIX_SLACK, SUM_SLACK = 1e-9, 1e-4, 1e-7


def suspect_populations(relation: str, population: list[str], checks: list[Check]) -> str:
    """A query for the hash of each population with a row that one of the checks may fail."""
    hashed = f"hash({_listed(population)})"
    of_rows = [_OF_A_ROW[c.type](**c.kwargs) for c in checks if c.type in _OF_A_ROW]
    queries = [f"select {hashed} from {relation} where {' or '.join(of_rows)}"] if of_rows else []
    by_group: dict[tuple[str, ...], list[str]] = {}
    for check in checks:
        if check.type not in _OF_A_ROW:
            group, condition = _OF_A_GROUP[check.type](**check.kwargs)
            by_group.setdefault(tuple(group), []).append(f"({condition})")
    queries += [
        f"select any_value({hashed}) from {relation} group by hash({_listed(list(group))})"
        f" having {' or '.join(conditions)}"
        for group, conditions in by_group.items()
    ]
    return " union all ".join(queries)


def _listed(names: list[str]) -> str:
    return ", ".join(map(identifier, names))


def _any(column_list: list[str], condition: str) -> str:
    return " or ".join(condition.format(identifier(name)) for name in column_list)


def _outside(
    column: str, min_value: float, max_value: float | None = None, row_condition: Any = None
) -> str:
    name = identifier(column)
    outside = f"{name} < {min_value}" + ("" if max_value is None else f" or {name} > {max_value}")
    if row_condition:
        is_null = f"{identifier(row_condition['column']['name'])} is null"
        return f"(({is_null}) = {row_condition['is_null']} and ({outside}))"
    return outside


def _repeats(key: list[str]) -> tuple[list[str], str]:
    """Grouped by the rest of the key, to share the scan with the checks of whole life tables."""
    if key[-1] == "age" and key[1:]:
        return key[:-1], "count(*) > bit_count(bitstring_agg(age::integer, 0, 255))"
    return key, "count(*) > 1"


# These two compare each row with the next by sums alone, since a sort takes ten times as long.
# The groups' ends must be the starts of all but the first.
_ENDS_DIFFER = """
    count(age_width) <> count(*) - 1 or min(age_width) < 1
    or xor(bit_xor(hash(age::integer)), hash(min(age)::integer))
        <> coalesce(bit_xor(hash((age + age_width)::integer)) filter (age_width is not null), 0)
"""
# l cannot rise where it is l·p of the age before. Ages weigh differently, so no errors cancel.
_SURVIVORS_DIFFER = f"""
    abs(
        sum(sqrt(age + 1.5) * ln(greatest(lx, 1e-300)))
        - sqrt(min(age) + 1.5) * ln(greatest(arg_min(lx, age), 1e-300))
        - coalesce(sum(sqrt(age + age_width + 1.5) * ln(greatest(lx * px, 1e-300))), 0)
    ) > {RISE_SLACK} or max(px) > 1
"""


def _causes_differ(column_list: list[str], within: list[str]) -> tuple[list[str], str]:
    amounts = [name for name in column_list if name not in (*within, "cause")]
    gap = f"abs(sum(if(cause = 'all', {{0}}, -{{0}}))) > {SUM_SLACK} * (0.01 + sum(abs({{0}})))"
    return within, f"bool_or(cause <> 'all') and ({_any(amounts, gap)})"


_OF_A_ROW: dict[str, Callable[..., str]] = {
    "expect_column_values_to_be_between": _outside,
    "expect_multicolumn_values_to_never_meet": lambda column_list, formula: f"({formula})",
    "expect_multicolumn_values_to_not_be_null": lambda column_list: _any(column_list, "{} is null"),
    # The first column is there only to name the row.
    "expect_multicolumn_values_to_be_finite": lambda column_list: _any(
        column_list[1:], "not isfinite({}::double)"
    ),
}

# Each gives the columns to group by, and the condition on a group.
_OF_A_GROUP: dict[str, Callable[..., tuple[list[str], str]]] = {
    "expect_column_values_to_be_unique": lambda column: _repeats([column]),
    "expect_compound_columns_to_be_unique": lambda column_list: _repeats(column_list),
    "expect_causes_to_sum_to_all": _causes_differ,
    "expect_survivors_to_never_rise": lambda column_list, within: (within, _SURVIVORS_DIFFER),
    "expect_ages_to_be_contiguous": lambda column_list, within: (within, _ENDS_DIFFER),
    "expect_deaths_to_sum_to_radix": lambda column_list, within, radix: (
        within,
        f"greatest(abs(sum(dx) - arg_min(lx, age)), abs(arg_min(lx, age) - {radix}))"
        f" > {RADIX_SLACK}",
    ),
}
