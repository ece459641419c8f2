"""The expectations that Great Expectations lacks. Importing this registers them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from great_expectations.execution_engine import PandasExecutionEngine
from great_expectations.expectations.expectation import MulticolumnMapExpectation
from great_expectations.expectations.metrics.map_metric_provider import (
    MulticolumnMapMetricProvider,
    multicolumn_condition_partial,
)

from mortalis.quality.suspects import RADIX_SLACK, RISE_SLACK, SUM_SLACK

Condition = Callable[..., Any]  # a frame and the parameters, to whether each row is as expected


def _expectation(**parameters: Any) -> Callable[[Condition], Condition]:
    """Registers a metric and its expectation, which takes the function's name."""

    def register(condition: Condition) -> Condition:
        metric = f"multicolumn.{condition.__name__}"
        title = condition.__name__.title().replace("_", "")

        def _pandas(cls: Any, column_list: pd.DataFrame, **kwargs: Any) -> pd.Series:
            holds = condition(column_list, **{name: kwargs[name] for name in parameters})
            return pd.Series(np.asarray(holds, dtype=bool), index=column_list.index)

        provider = {
            "condition_metric_name": metric,
            "condition_domain_keys": (*MulticolumnMapExpectation.domain_keys, "table"),
            "condition_value_keys": tuple(parameters),
            "_pandas": multicolumn_condition_partial(engine=PandasExecutionEngine)(_pandas),
        }
        type(MulticolumnMapMetricProvider)(
            f"{title}Metric", (MulticolumnMapMetricProvider,), provider
        )
        expectation = {
            "__doc__": condition.__doc__,
            "__annotations__": {**parameters, "ignore_row_if": str},
            "map_metric": metric,
            "success_keys": ("mostly", *parameters),
            "ignore_row_if": "never",
        }
        type(MulticolumnMapExpectation)(title, (MulticolumnMapExpectation,), expectation)
        return condition

    return register


@_expectation()
def expect_multicolumn_values_to_be_finite(rows: pd.DataFrame) -> Any:
    """No number is infinite. The gate sends NaN as infinity, since pandas takes it for a null."""
    return ~np.isinf(rows.select_dtypes("float")).any(axis=1)


@_expectation()
def expect_multicolumn_values_to_not_be_null(rows: pd.DataFrame) -> Any:
    """Each column has a value."""
    return rows.notna().all(axis=1)


@_expectation(formula=str)
def expect_multicolumn_values_to_never_meet(rows: pd.DataFrame, formula: str) -> Any:
    """No row meets the formula, which is written in what pandas and SQL have in common."""
    return ~rows.eval(formula)


@_expectation(within=list[str])
def expect_survivors_to_never_rise(rows: pd.DataFrame, within: list[str]) -> Any:
    """In each life table, l at the next age is no higher."""
    return ~(_at_next_age(rows, within, "lx") > rows["lx"] * (1 + RISE_SLACK))


@_expectation(within=list[str])
def expect_ages_to_be_contiguous(rows: pd.DataFrame, within: list[str]) -> Any:
    """In each life table, a group ends where the next starts, and only the last is open."""
    end, following = rows["age"] + rows["age_width"], _at_next_age(rows, within, "age")
    return (end == following) | (end.isna() & np.isnan(following))


@_expectation(within=list[str], radix=float)
def expect_deaths_to_sum_to_radix(rows: pd.DataFrame, within: list[str], radix: float) -> Any:
    """At a life table's first age, l is the radix and the sum of the table's deaths."""
    tables = rows.groupby(_numbered(rows, within), sort=False)
    is_first = rows["age"] == tables["age"].transform("min")
    gap = np.maximum(abs(tables["dx"].transform("sum") - rows["lx"]), abs(rows["lx"] - radix))
    return ~(is_first & (gap > RADIX_SLACK))


@_expectation(within=list[str])
def expect_causes_to_sum_to_all(rows: pd.DataFrame, within: list[str]) -> Any:
    """Where `all` has causes beside it, they sum to it in each of the other columns."""
    group, is_part = _numbered(rows, within), rows["cause"] != "all"
    amounts = rows.drop(columns=[*within, "cause"])
    gap = amounts.mul(np.where(is_part, -1, 1), axis=0).groupby(group).transform("sum")
    size = amounts.abs().groupby(group).transform("sum")
    differs = (abs(gap) > SUM_SLACK * (0.01 + size)).any(axis=1)
    return ~(differs & is_part.groupby(group).transform("any"))


def _numbered(rows: pd.DataFrame, within: list[str]) -> Any:
    """As pandas' `ngroup`, in a fifth of the time."""
    numbers, bound = np.zeros(len(rows), np.int64), 1
    for name in within:
        codes, distinct = pd.factorize(rows[name], use_na_sentinel=False)
        if bound * len(distinct) > 1 << 50:
            numbers, bound = pd.factorize(numbers)[0], len(rows)
        numbers, bound = numbers * len(distinct) + codes, bound * len(distinct)
    return numbers


def _at_next_age(rows: pd.DataFrame, within: list[str], column: str) -> Any:
    table, ages = _numbered(rows, within), rows["age"].to_numpy(float)
    order = np.argsort(table * 1000 + ages, kind="stable")
    now, following = order[:-1], order[1:]
    values = np.full(len(rows), np.nan)
    values[now] = np.where(
        table[now] == table[following], rows[column].to_numpy(float)[following], np.nan
    )
    return values
