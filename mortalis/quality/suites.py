"""The Great Expectations suites, in the process that judge.py starts and calls."""

import gc
import importlib
import pickle
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import pyarrow as pa

from mortalis.common.errors import MortalisError
from mortalis.common.processes import serve
from mortalis.quality.invariants import Check
from mortalis.quality.judge import CannotJudge, Verdict

_EXAMPLES = 3
_MANY_ROWS = 50_000


class Suites:
    def __init__(self) -> None:
        import great_expectations as gx
        from great_expectations.data_context.types import base
        from great_expectations.execution_engine import pandas_execution_engine
        from great_expectations.expectations.registry import (
            list_registered_expectation_implementations as registered,
        )

        # A user's file may name only these: the others take a formula or a query.
        self._of_the_library = {name for name in registered() if "query" not in name}
        self._of_the_library.discard("unexpected_rows_expectation")
        import mortalis.quality.expectations  # noqa: F401

        pandas_execution_engine.HASH_THRESHOLD = 0  # no one reads a batch's fingerprint
        config = base.DataContextConfig(
            store_backend_defaults=base.InMemoryStoreBackendDefaults(),
            progress_bars=base.ProgressBarsConfig(globally=False),
        )
        self._gx = gx
        self._context = gx.get_context(project_config=config, mode="ephemeral")
        asset = self._context.data_sources.add_pandas("build").add_dataframe_asset("rows")
        self._batches = asset.add_batch_definition_whole_dataframe("batch")
        self.begin()

    def begin(self) -> None:
        self._checks: dict[str, list[Check]] = {}
        self._results: list[Any] = []

    def declare(self, name: str, checks: list[Check], is_own: bool) -> None:
        for check in checks if is_own else []:
            if check.type not in self._of_the_library:
                raise CannotJudge(
                    "Great Expectations has none of that name that this file may use."
                )
        self._checks[name] = checks

    def validate(self, name: str, rows: pa.Table, key: list[str]) -> list[Verdict]:
        batch = self._batches.get_batch({"dataframe": rows.to_pandas()})
        suite = self._suite(name, self._checks[name])
        result = batch.validate(suite, result_format="BASIC")
        if not result.success:  # naming the rows is slow
            named = {"result_format": "SUMMARY", "unexpected_index_column_names": key or None}
            result = batch.validate(suite, result_format=named)
        self._results.append(result)
        if len(rows) > _MANY_ROWS:
            gc.collect()  # the library's copies of a batch refer to each other
        by_check = {one.expectation_config.meta["check"]: one for one in result.results}
        return [_verdict(by_check[check.name]) for check in self._checks[name]]

    def write_data_docs(self, folder: Path) -> Path:
        from mortalis.quality.data_docs import write_data_docs

        suites = [self._suite(name, checks) for name, checks in self._checks.items() if checks]
        return write_data_docs(suites, self._results, folder)

    def _suite(self, name: str, checks: list[Check]) -> Any:
        from great_expectations.expectations.registry import get_expectation_impl

        try:
            expectations = [
                get_expectation_impl(check.type)(
                    **{"description": check.rule, **check.kwargs}, meta={"check": check.name}
                )
                for check in checks
            ]
        except Exception as error:  # the library has no one class for these
            raise CannotJudge(" ".join(str(error).split())) from None
        return self._gx.ExpectationSuite(name=name, expectations=expectations)


def _verdict(outcome: Any) -> Verdict:
    info = outcome.exception_info or {}
    for problem in [info] if "raised_exception" in info else info.values():
        if problem["raised_exception"]:
            raise CannotJudge(problem["exception_message"])
    found = outcome.result
    examples = [
        ", ".join(f"{name} {value}" for name, value in row.items())
        for row in found.get("partial_unexpected_index_list", [])[:_EXAMPLES]
        if isinstance(row, dict)
    ]
    observed = found.get("observed_value", found.get("partial_unexpected_list"))
    example = "; ".join(examples) or f"found {observed}"
    return Verdict(bool(outcome.success), int(found.get("unexpected_count") or 0), example)


def _import_on_first_use(name: str) -> None:
    """Python's own LazyLoader gives way at a plain `import`, which asks for `__spec__`."""

    class StandIn(ModuleType):
        def __getattr__(self, attribute: str) -> Any:
            if attribute.startswith("__") and attribute != "__path__":
                raise AttributeError(attribute)
            if sys.modules.get(name) is self:
                del sys.modules[name]
            return getattr(importlib.import_module(name), attribute)

    sys.modules.setdefault(name, StandIn(name))


def main() -> None:
    calls, answers = serve()
    warnings.simplefilter("ignore")
    for name in ("scipy.stats", "altair"):  # half of the library's start, and seldom needed
        _import_on_first_use(name)
    suites = Suites()
    gc.freeze()
    # The caller may be interrupted at any point of a call.
    with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError), answers:
        while True:
            method, arguments = pickle.load(calls)
            try:
                answer = getattr(suites, method)(*arguments)
            except MortalisError as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    main()
