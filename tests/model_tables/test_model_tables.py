import io

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import csv, makeham, real_dataset, write_files

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets
from mortalis.readers.intake import read_dataset
from python_udfs.model_tables import match_family

AGES = np.array([0, 1, *range(5, 105, 5)])


def level(family, sex, e0, mx, ages=AGES):
    return pd.DataFrame({"family": family, "sex": sex, "e0": e0, "age": ages, "mx": mx})


def with_infants(m0):
    return np.r_[m0, makeham(AGES[1:] + 2)]


# Rules: a0 = 0.05 + 3 q0 is 0.11 at q0 = 0.02, and 0.0425 + 2.875 q0 is 0.1; then a high q0.
FAMILIES = pd.concat(
    [
        level("Rules", "female", 78, with_infants(0.02 / (1 - 0.89 * 0.02))),
        level("Rules", "male", 78, with_infants(0.02 / (1 - 0.9 * 0.02))),
        level("Rules", "female", 65, with_infants(0.2)),
        level("Rules", "male", 65, with_infants(0.2)),
        *(level("Flat", sex, e0, 1 / e0) for e0 in (40, 50) for sex in ("female", "male")),
        level("Flat", "female", 60, 1 / 60, ages=[0, 20, 40, 60]),
    ]
)
DATASETS = {
    "toy_families": {"families.csv": FAMILIES.to_csv(index=False)},
    "like_flat": {"rates.csv": csv(sex="male", year=2000, age=AGES, mx=1 / 50)},
    "like_flat_adults": {"rates.csv": csv(year=2000, age=AGES[7:], mx=1 / 40)},
}
REAL_DATASETS = real_dataset("un_model_tables")


def table(warehouse, family, sex, e0):
    query = "from model_life_tables where family = ? and sex = ? and level_e0 = ? order by age"
    return warehouse.frame(query, family, sex, e0).set_index("age")


def read(folder, files):
    [dataset] = find_datasets(write_files(folder, files))
    [file] = read_dataset(dataset)
    if isinstance(file, InputError):
        raise file
    return file.tables["model_tables"].to_pandas()


@pytest.mark.parametrize(
    ("sex", "e0", "a0", "a1"),
    [
        ("female", 78, 0.11, 1.524 - 1.627 * 0.02),
        ("male", 78, 0.1, 1.653 - 3.013 * 0.02),
        ("female", 65, 0.35, 1.361),
        ("male", 65, 0.33, 1.352),
    ],
)
def test_children_die_early_in_their_group_by_coale_and_demenys_rules(invented, sex, e0, a0, a1):
    assert list(table(invented, "Rules", sex, e0)["ax"][:4]) == pytest.approx([a0, a1, 2.5, 2.5])


def test_adults_follow_grevilles_formula(invented):
    below, own, above = makeham([57, 62, 67])
    expected = 2.5 - 25 / 12 * (own - np.log(above / below) / 10)
    assert table(invented, "Rules", "male", 78)["ax"][60] == pytest.approx(expected)


def test_a_family_is_on_its_finest_grid_alone(invented):
    assert table(invented, "Flat", "female", 60).empty
    assert invented.value("select count(*) from build_notes where reason like 'Levels of Flat%'")


def test_a_family_is_interpolated_to_the_life_expectancy_asked_for(invented):
    between = invented.frame("from model_life_table('Flat', 'male', 42.5)").set_index("age")
    assert between["ex"][0] == pytest.approx(42.5)
    expected = 0.75 * np.exp(-50 / 40) + 0.25 * np.exp(-50 / 50)
    assert between["lx"][50] == pytest.approx(100_000 * expected, rel=2e-3)


def test_a_family_is_not_stretched_beyond_its_levels(invented):
    with pytest.raises(duckdb.Error, match="run from 40"):
        invented.frame("from model_life_table('Flat', 'male', 51)")
    with pytest.raises(duckdb.Error, match="no such family"):
        invented.frame("from model_life_table('Flta', 'male', 45)")


@pytest.mark.parametrize(("dataset", "e0"), [("like_flat", 50), ("like_flat_adults", 40)])
def test_a_population_with_a_models_rates_matches_that_family_and_level(invented, dataset, e0):
    best = invented.row("model_table_matches", dataset, rank=1)
    assert (best["family"], best["level_e0"]) == ("Flat", e0)
    assert best["distance"] < 0.005
    assert invented.row("model_table_matches", dataset, family="Rules")["distance"] > 0.2


def test_the_distance_allows_for_groups_with_no_deaths():
    lx, family = np.array([[1, 1, np.nan, 0.5]]), np.array([[1, 0.5, 0.2, 0]])
    _, distance = match_family(lx, np.ones((1, 4)), family, np.ones((1, 4)))
    assert distance == pytest.approx([np.sqrt(0.5)])  # deaths (0, ½, ½) and (½, ½, 0)


@pytest.mark.parametrize(("suffix", "ages"), [("1", range(131)), ("n", [0, 1, *range(5, 135, 5)])])
def test_the_uns_workbooks_are_read_with_their_own_ax(tmp_path, suffix, ages):
    book = openpyxl.Workbook()
    functions = [name + suffix for name in ("mx", "qx", "lx", "dx", "Lx", "Tx", "sx", "ex", "ax")]
    book.active.append(["Type_MLT", "Family", "Type", "Sex", "E0", "age", *functions])
    for system, family in [("CD", "West"), ("UN", "Far_East_Asian"), ("UN", "Latin")]:
        for age in ages:
            names = [system, family, f"{system} {family}", "Female", 22.5, age]
            book.active.append([*names, 0.044, 0.04, 1, 1, 1, 1, None, 1, 0.3])
    book.save(content := io.BytesIO())
    rows = read(tmp_path, {"mlt.xlsx": content.getvalue()})
    assert set(rows["family"]) == {"CD West", "UN Far Eastern", "UN Latin American"}
    assert rows[["level_e0", "mx"]].drop_duplicates().to_numpy().tolist() == [[22.5, 0.044]]
    assert set(rows["ax"][rows["age"] < 130]) == {0.3}
    assert rows["age_width"].isna().sum() == 3


def test_rounded_survivors_give_ax_only_where_deaths_are_many(tmp_path):
    content = csv(
        sex="male",
        e0=50,
        age=[0, 1, 60, 65],
        mx=[20_000 / 86_000, 0.01, 0.1, 0.2],
        lx=[100_000, 80_000, 30, 18],
        person_years=[86_000, "", 119, 90],
    )
    rows = read(tmp_path, {"mine.csv": content})
    assert set(rows["family"]) == {"mine"}
    assert rows["ax"][0] == pytest.approx(0.3)
    assert rows["ax"][1:].isna().all()


@pytest.mark.parametrize(
    ("ages", "message"),
    [
        ([0, 1, *range(5, 40, 5), *range(45, 90, 5)], "line 10: age 35 is not followed"),
        ([0, 1, 5, 5, 10, 80], "age 5 is given twice"),
        ([0, 1, 5, 10], "stops before age 60"),
        (range(20, 90, 5), "must start at age 0"),
    ],
)
def test_a_model_table_needs_every_age_once(tmp_path, ages, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"m.csv": level("Mine", "male", 50, 0.02, ages).to_csv(index=False)})


def test_the_nine_families_have_the_uns_survivors(real, reference):
    published = pd.read_csv(reference / "data/un_model_tables/complete.csv.gz")
    ours = real.frame("select *, level_e0 as e0 from model_life_tables")
    both = published.merge(ours, on=["family", "sex", "e0", "age"])
    assert len(both) == len(published)
    assert both["family"].nunique() == 9
    assert (both["lx_x"] - both["lx_y"]).abs().max() < 0.01
