"""`mortalis.build` and `mortalis.connect`, as a notebook uses them."""

import gc
import os

import numpy as np
import pandas as pd
import pytest
from support import write_files

import mortalis


def constant_hazard(rate):
    return pd.DataFrame({"year": 2020, "age": np.arange(101), "mx": rate})


def test_builds_follow_one_another_in_a_process_and_a_failed_one_changes_nothing(tmp_path):
    state = dict(os.environ), os.getcwd(), gc.isenabled(), gc.get_threshold()
    settings = {"apvp": {"ages": [1, 69]}}
    file = mortalis.build(constant_hazard(0.02), tmp_path / "w.duckdb", settings=settings)
    first = mortalis.connect(file)
    assert first.sql("select dataset, e0 from life_expectancy").fetchall() == [
        ("data", pytest.approx(1 / 0.02))
    ]
    with pytest.raises(Exception, match="read-only"):
        first.execute("drop table apvp")

    data = write_files(
        tmp_path / "town",
        {
            "rates.csv": constant_hazard(0.025).to_csv(index=False),
            "expectations.yml": "life_expectancy:\n  - {type: expect_column_values_to_be_between,"
            " column: e0, min_value: 45, name: long_lives}",
        },
    )
    with pytest.raises(mortalis.MortalisError, match=r"long_lives(.|\n)*w-data-docs"):
        mortalis.build(data, file)
    assert (tmp_path / "w-data-docs/index.html").exists()
    assert mortalis.connect(file).sql("select e0 from life_expectancy").fetchall()[0][0] > 49

    rules = data / "expectations.yml"
    rules.write_text(rules.read_text().replace("45", "35"))
    mortalis.build(data, file, data_docs=tmp_path / "docs")
    second = mortalis.connect(file)
    assert second.sql("select e0 from life_expectancy").fetchall()[0][0] == pytest.approx(40)
    assert second.sql("from quality_checks where check_name = 'long_lives'").fetchall()
    assert (tmp_path / "docs/index.html").exists()
    assert state == (dict(os.environ), os.getcwd(), gc.isenabled(), gc.get_threshold())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (constant_hazard(-0.02), "line 2: mx is .*negative"),
        ("nowhere", "no such folder"),
        ([1, 2], "not list"),
    ],
)
def test_bad_input_raises_an_input_error(tmp_path, data, message):
    with pytest.raises(mortalis.InputError, match=message):
        mortalis.build(data, tmp_path / "w.duckdb")
    assert not list(tmp_path.iterdir())


def test_connecting_makes_no_file(tmp_path):
    with pytest.raises(mortalis.InputError, match="no such warehouse"):
        mortalis.connect(tmp_path / "w.duckdb")
    assert not list(tmp_path.iterdir())
