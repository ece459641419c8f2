"""What is true of every sound table, each as an expectation on the table's own columns."""

from dataclasses import dataclass, field
from typing import Any

from mortalis.warehouse.published import LIFE_TABLE_COLUMNS, Column, Published

RADIX = 100_000

# The columns that are amounts, and so add up over causes.
_ADDITIVE = ("deaths", "years_lost", "contribution")
_OPEN_GROUP = {"type": "nullity", "column": {"name": "age_width"}, "is_null": True}


@dataclass(frozen=True)
class Check:
    name: str
    rule: str
    type: str  # an expectation of the library's, or one in expectations.py
    kwargs: dict[str, Any] = field(default_factory=dict)


def invariants_of(table: Published) -> list[Check]:
    names = [column.name for column in table.columns]
    checks = []
    if floats := [column.name for column in table.columns if column.data_type == "double"]:
        rule, kind = "no value is NaN or infinite", "expect_multicolumn_values_to_be_finite"
        columns = list(dict.fromkeys([*table.key[:1], *floats]))
        checks.append(Check("values_finite", rule, kind, {"column_list": columns}))
    if table.key:
        unique: tuple[str, dict] = (
            ("expect_compound_columns_to_be_unique", {"column_list": table.key})
            if table.key[1:]
            else ("expect_column_values_to_be_unique", {"column": table.key[0]})
        )
        checks.append(Check("key_unique", "one row for each key", *unique))
    if table.is_life_table:
        checks += [*_EACH_AGE, *_whole_life_tables([name for name in table.key if name != "age"])]
    amounts = [name for name in _ADDITIVE if name in names]
    if "cause" in table.key and amounts and "parent" not in names:  # nested causes overlap
        within = [name for name in table.key if name != "cause"]
        kwargs = {"column_list": [*within, "cause", *amounts], "within": within}
        kind = "expect_causes_to_sum_to_all"
        checks.append(Check("causes_sum_to_all", "the causes sum to all", kind, kwargs))
    return checks


def _between(name: str, rule: str, column: str, **bounds: Any) -> Check:
    return Check(name, rule, "expect_column_values_to_be_between", {"column": column, **bounds})


def _never(name: str, rule: str, formula: str) -> Check:
    columns = sorted(LIFE_TABLE_COLUMNS & set(formula.replace("(", " ").replace(")", " ").split()))
    kwargs = {"column_list": columns, "formula": formula}
    return Check(name, rule, "expect_multicolumn_values_to_never_meet", kwargs)


_EACH_AGE = [
    _between(
        "open_group_q_is_1",
        "q = 1 in the open group",
        "qx",
        min_value=1,
        max_value=1,
        row_condition=_OPEN_GROUP,
    ),
    _between("q_between_0_and_1", "0 ≤ q ≤ 1", "qx", min_value=0, max_value=1),
    _between("m_not_negative", "m ≥ 0", "mx", min_value=0),
    _never("p_is_1_minus_q", "p = 1 − q", "abs(px + qx - 1) > 1e-12"),
    _never("a_within_group", "0 ≤ a ≤ the group's width", "ax < 0 or ax > age_width + 1e-9"),
    _never("e_is_t_over_l", "e = T / l", "abs(ex * lx - person_years_above) > 1e-9 * abs(ex * lx)"),
    Check(
        "life_table_complete",
        "every life-table column has a value",
        "expect_multicolumn_values_to_not_be_null",
        {"column_list": sorted(LIFE_TABLE_COLUMNS - {"age_width"})},
    ),
]


# Each row of the model `reconciliation_proof` has two figures that must agree.
PROOF_COLUMNS = [
    *(Column(name, "varchar", "") for name in ("dataset", "about")),
    *(Column(name, "double", "") for name in ("expected", "found")),
]
OF_THE_RECONCILIATION = [
    Check(
        name,
        rule,
        "expect_multicolumn_values_to_never_meet",
        {
            "column_list": ["expected", "found"],
            "formula": "abs(expected - found) > 1e-6 + 1e-9 * abs(expected)",
        },
    )
    for name, rule in {
        "fates_add_up": "the fates add up to what was read",
        "used_deaths_published": "the deaths that are used are those of death_rates",
    }.items()
]


def _whole_life_tables(population: list[str]) -> list[Check]:
    def of(*columns: str) -> dict[str, Any]:
        return {"column_list": [*population, "age", *columns], "within": population}

    return [
        Check(
            "l_never_rises", "l never rises with age", "expect_survivors_to_never_rise", of("lx")
        ),
        Check(
            "ages_contiguous",
            "ages have no gap or overlap, and end in one open group",
            "expect_ages_to_be_contiguous",
            of("age_width"),
        ),
        Check(
            "deaths_sum_to_radix",
            "Σd = l₀ = 100,000",
            "expect_deaths_to_sum_to_radix",
            {**of("lx", "dx"), "radix": RADIX},
        ),
    ]
