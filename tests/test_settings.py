import pytest
from support import write_files

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets


def test_each_folder_is_a_dataset_and_may_have_settings_of_its_own(tmp_path):
    settings = "life_table: {open_age: 90}\ndatasets:\n  b: {life_table: {method: standard}}"
    files = {
        "x.csv": "",
        "a/x.csv": "",
        "b/deep/x.csv": "",
        "c/notes.md": "",
        "mortalis.yml": settings,
    }
    files["a/mortalis.yml"] = "life_table: {open_age: 85}"
    found = {
        d.name: d.settings.life_table for d in find_datasets(write_files(tmp_path / "data", files))
    }
    assert {name: (s.method, s.open_age) for name, s in found.items()} == {
        "data": ("auto", 90),
        "a": ("auto", 85),
        "b": ("standard", 90),
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("\nlife_tables: {}", "line 2: life_tables is not a setting"),
        ("datasets:\n  data:\n    apvp: {age: 3}", "line 3: apvp.age is not a setting"),
        ("forecast.until: 2040", "line 1: write forecast.until without the dot, as `forecast: {u"),
        ("input: {pop.csv: {year: 2020}}", "line 1: input.pop.csv is not a setting"),
        ("forecast: {until: 30}", "forecast.until cannot be used: .*give a calendar year"),
        ("apvp: {ages: [79, 1]}", "line 1: apvp.ages cannot be used"),
        ("life_table: {method: best}", "choose among auto, standard"),
        ("standard_population: mars", "choose among esp1976"),
        ("datasets: {spian: {}}", 'no dataset "spian"'),
        ("apvp: {}\napvp: {}", "line 2: apvp is given twice"),
        ("apvp: [", "not valid YAML"),
        ("apvp: &a {ages: *a}", "line 1: the aliases"),
        ("- 1", "expected keys and values"),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        find_datasets(write_files(tmp_path / "data", {"x.csv": "", "mortalis.yml": settings}))


@pytest.mark.parametrize("shape", ["[{}]", "{{<<: [{}]}}", "pairs"])
def test_nested_aliases_are_refused_before_they_are_written_out(tmp_path, shape):
    def level(below):
        if shape == "pairs":
            return "{" + ", ".join(f"k{n}: *{below}" for n in range(9)) + "}"
        return shape.format(", ".join([f"*{below}"] * 9))

    lines = ["a0: &a0 {x: 1}", *(f"a{n + 1}: &a{n + 1} {level(f'a{n}')}" for n in range(12))]
    with pytest.raises(InputError, match=r"mortalis\.yml, line \d: the aliases"):
        find_datasets(write_files(tmp_path, {"x.csv": "", "mortalis.yml": "\n".join(lines)}))


def test_anchors_and_merge_keys_share_settings(tmp_path):
    settings = """
datasets:
  a: &shared
    life_table: &table {open_age: 90, method: standard}
  b: *shared
  c:
    life_table: {<<: *table, open_age: 85}
"""
    files = {"a/x.csv": "", "b/x.csv": "", "c/x.csv": "", "mortalis.yml": settings}
    found = [d.settings.life_table for d in find_datasets(write_files(tmp_path, files))]
    assert [(s.method, s.open_age) for s in found] == [("standard", age) for age in (90, 90, 85)]
