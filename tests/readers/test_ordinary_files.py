"""What a title, a file's name or a habit of the trade says about a table."""

import io
import zipfile
from pathlib import Path

import pytest
from support import read

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets
from mortalis.readers.intake import read_dataset

COUNTS = "year,age,deaths,population\n2020,0+,2,30\n"


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize("name", ["counts.xls", "counts.ods"])
def test_older_and_open_workbooks_keep_their_numbers_and_dates(tmp_path, name):
    rows, _ = read(tmp_path, {name: (Path(__file__).parent / "workbooks" / name).read_bytes()})
    assert list(rows.value) == [1.234, 20, 1000, 3000]
    assert list(rows.line) == [3, 4, 3, 4]
    assert set(rows.sex) == {"female"}
    assert set(map(str, rows.date.dropna())) == {"2020-01-01"}


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("Population in millions\n" + COUNTS, [2, 30e6]),
        ("Deaths in thousands\n" + COUNTS, [2000, 30]),
        ("Deaths and population (thousands)\n" + COUNTS, [2, 30_000]),
        ("A country of 47 millions\n" + COUNTS, [2, 30]),
        (COUNTS.replace("population", "population ('000)"), [2, 30_000]),
        ("In thousands\nyear,age,deaths\n2020,0+,2\n", [2000]),
        ("year,age,male population (millions)\n2020,0+,2\n", [2e6]),
        ("year,age,qx (%)\n2020,0,0.5\n", [0.005]),
        ("Probability of death (%)\nyear,age,qx\n2020,0,0.5\n", [0.005]),
        ("With 95% intervals\nyear,age,qx\n2020,0,0.5\n", [0.5]),
    ],
)
def test_a_stated_unit_scales_its_own_measure_alone(tmp_path, content, values):
    assert list(read(tmp_path, {"a.csv": content})[0].value) == values


@pytest.mark.parametrize(
    ("ages", "widths"),
    [
        (["0-1", "1-5", "5-10", "10+"], [1, 4, 5, 0]),
        (["0-1", "1-2", "2-3", "3+"], [1, 1, 1, 0]),
        (["0-1", "2-3", "4-5", "6+"], [2, 2, 2, 0]),
        (["0-4", "1-4", "5-9", "10+"], [5, 4, 5, 0]),
        (["[0,1)", "[1,5)", "[5,10)", "[10,Inf)"], [1, 4, 5, 0]),
    ],
)
def test_an_age_that_ends_one_group_and_starts_the_next_is_in_the_second(tmp_path, ages, widths):
    content = "year;age;deaths\n" + "".join(f"2020;{age};5\n" for age in ages)
    assert list(read(tmp_path, {"a.csv": content})[0].age_width.fillna(0)) == widths


@pytest.mark.parametrize("pack", [dict, lambda files: {"a.zip": zipped(files)}])
def test_a_file_for_each_sex_needs_no_sex_column(tmp_path, pack):
    rows, _ = read(tmp_path, pack({"2020_female.csv": COUNTS, "2020_male.csv": COUNTS}))
    assert list(rows.sex) == ["female", "female", "male", "male"]


def test_a_note_says_what_was_taken_from_a_name_or_a_title(tmp_path):
    rows, notes = read(tmp_path, {"women.csv": "Population on 1 January\n" + COUNTS})
    assert (set(rows.sex), set(map(str, rows.date.dropna()))) == ({"female"}, {"2020-01-01"})
    assert notes == [
        'Its sex, female, is taken from the file\'s name, "women".',
        'Its date, 01-01, is taken from its text, "Population on 1 January".',
    ]


def test_settings_for_a_file_that_is_not_there_are_refused(tmp_path):
    with pytest.raises(InputError, match=r'"a\.cvs" under input\.files matches no file.* a\.csv'):
        read(tmp_path, {"a.csv": COUNTS, "mortalis.yml": "input: {files: {a.cvs: {year: 2020}}}"})
    assert find_datasets(tmp_path / "a.csv")


def test_a_pattern_may_match_in_one_dataset_alone_and_within_an_archive(tmp_path):
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "a.zip").write_bytes(zipped({f"{name}.csv": COUNTS}))
    (tmp_path / "mortalis.yml").write_text("input: {files: {two.csv: {year: 2020}}}")
    assert len(find_datasets(tmp_path)) == 2


@pytest.mark.parametrize("padding", ["", " "])
def test_lines_are_counted_past_blank_ones_and_quoted_breaks(tmp_path, padding):
    for name, remark, line in (("plain", "a", 4), ("broken", '"a\nb"', 5)):
        content = f"remark,year,age,deaths\n{remark},2020,0,{padding}1\n\nc,2020,1,-2\n"
        with pytest.raises(InputError, match=f'line {line}: deaths is "-2"'):
            read(tmp_path / name, {"a.csv": content})


def test_a_quote_left_open_on_the_last_line_is_refused(tmp_path):
    with pytest.raises(InputError, match="never closed"):
        read(tmp_path, {"a.csv": 'year,age,deaths\n2020,0,1\n2020,1,"2'})


@pytest.mark.parametrize(
    ("header", "infants", "rest"),
    [
        ("lx;person_years", "100000;93000", "90000;900000"),
        ("LX;PERSON_YEARS", "100000;93000", "90000;900000"),
        ("lx;Lx", "100 000;93 000", "90 000;900 000"),
    ],
)
def test_a_model_table_implies_its_own_ax_however_it_is_typed(tmp_path, header, infants, rest):
    (tmp_path / "a.csv").write_text(
        f"sex;e0;age;mx;{header}\nmale;40;0;0.10752688;{infants}\n"
        f"male;40;1-59;0.02;{rest}\nmale;40;60+;0.1;{rest}\n"
    )
    [file] = read_dataset(find_datasets(tmp_path)[0])
    # 10,000 infants die, and live 93,000 - 90,000 years.
    assert file.tables["model_tables"]["ax"][0].as_py() == pytest.approx(0.3)
