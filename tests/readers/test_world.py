"""Real files of many offices. Their expected.csv lists some cells, read from each file itself."""

import os
from functools import cache

import pandas as pd
import pytest
import yaml
from support import Real, reference_folder, write_files

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets
from mortalis.readers.landing import placed_files

# What these files do not say. The others need no settings.
SETTINGS = {
    "austria/Austria_JaehrlicheSterbetafeln_1947-2022.xlsx": "measure: qx",
    "cdc_wonder/age_year_nonhisp_singlerace_2018_2022_jul2022download.txt": 'keep: {"Single Race 6": White}',
    "datasus/projecao_2020.csv": "measure: population",
    "ons/finalreftables2019.xlsx": 'sheets: ["Table 4", "Table 5"]',
    "un/UNdata_Export_20180121_001507260.csv": "measure: population",
    "who/who_lung_cancer_ESP_JPN.csv": "measure: deaths, cause: C33-C34",
}
# A file with no place is of its dataset.
DATASET_NAMES = {"cbs": "netherlands"}


@cache
def expected():
    return pd.read_csv(reference_folder() / "world/expected.csv")


def pytest_generate_tests(metafunc):
    if "file" in metafunc.fixturenames:
        has_data = os.environ.get("MORTALIS_REFERENCE")
        metafunc.parametrize("file", expected().file.unique() if has_data else ["any"])


def outcome(folder, file, settings=None):
    office, name = file.split("/")
    files = {name: Real(f"world/{file}"), "mortalis.yml": f"input: {{{settings or ''}}}"}
    [dataset] = find_datasets(write_files(folder / DATASET_NAMES.get(office, office), files))
    [read] = placed_files(dataset)
    return read


def value_of(cell, tables):
    if "observations" not in tables:  # model tables, of which the remark names one
        rows = tables["model_tables"].to_pandas()
        rows = rows[rows.family.map(cell.remark.__contains__)]
        rows = rows[rows.level_e0 == float(cell.remark[-2:])].assign(value=lambda r: r.mx)
    else:
        rows = (
            tables["observations"].to_pandas().query("age_role == 'group' or measure == 'births'")
        )
        rows = rows[rows.measure.isin([cell.measure, f"cause_{cell.measure}"])]
        is_of_codes = rows.cause_label.fillna("").str.startswith(cell.cause)
        rows = rows[(rows.cause.fillna("all") == cell.cause) | is_of_codes]
        if cell.remark == cell.remark and "Stockholm" in cell.remark:
            rows = rows[rows.geo.str.contains("Stockholm")]
    rows = rows[rows.sex == cell.sex]
    for name in ("geo", "year", "age"):
        if pd.notna(getattr(cell, name)):
            rows = rows[rows[name] == getattr(cell, name)]
    if pd.notna(cell.age):
        rows = rows[rows.age_width.fillna(0) == (cell.age_width if cell.age_width > 0 else 0)]
    assert len(rows), cell
    return rows.value.sum()


def test_a_file_gives_its_cells_or_is_refused(reference, tmp_path, file):
    read, cells = outcome(tmp_path, file, SETTINGS.get(file)), expected().query("file == @file")
    assert isinstance(read, InputError) == (set(cells.measure) == {"refused"}), read
    for cell in cells.query("measure != 'refused'").itertuples():
        assert value_of(cell, read.tables) == pytest.approx(cell.value, rel=1e-6), cell
        day = str(cell.remark)[:10]
        if (
            cell.measure == "population"
            and day[4:5] == "-"
            and "no day" not in " ".join(cells.remark.dropna())
        ):
            dates = read.tables["observations"]["date"].drop_null().unique().to_pylist()
            assert day in {str(date)[:10] for date in dates}


@pytest.mark.parametrize("name", SETTINGS)
def test_a_refusal_prints_the_settings_that_settle_it(reference, tmp_path, name):
    refusal = str(outcome(tmp_path, name))
    for key, value in yaml.safe_load(f"{{{SETTINGS[name]}}}").items():
        assert (f"{key}: {value}" if isinstance(value, str) else f"{key}: ") in refusal
