import gzip
import io
import re
import zipfile

import openpyxl
import pytest
from support import read, write_files

from mortalis.common.errors import InputError
from mortalis.readers.containers import limits
from mortalis.readers.datasets import find_datasets
from mortalis.readers.intake import read_dataset

TABLE = "year,age,deaths\n2020,0+,5\n"


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def hmd(title, *rows, columns="Year Age Female Male Total"):
    return f"Iceland, {title}\tLast modified: 01 Jan 2024\n\n  {columns}\n" + "\n".join(rows) + "\n"


def life_table(sex, mx):
    columns = "Year Age mx qx ax lx dx Lx Tx ex"
    return hmd(
        f"Life tables (period 1x1), {sex}",
        f"2000 0 {mx} 0.1 0.1 100000 1 1 1 80.0",
        columns=columns,
    )


ARCHIVE = {
    "STATS/Births.txt": hmd("Births (1-year)", "2000 5 6 11", columns="Year Female Male Total"),
    "STATS/Deaths_1x1.txt": hmd("Deaths (period 1x1),", "2000 0 1 2 3", "2000 1 1 1 2"),
    "STATS/Deaths_5x1.txt": hmd("Deaths (period 5x1),", "2000 0 1 2 3", "2000 1-4 4 4 8"),
    "STATS/Deaths_1x5.txt": hmd("Deaths (period 1x5),", "2000-2004 0 5 9 14"),
    "STATS/Mx_1x1.txt": hmd("Death rates (period 1x1),", "2000 0 0.1 0.2 0.15"),
    "STATS/Population.txt": hmd("Population size (abridged)", "2000 0 10 10 20", "2000 1 9 9 18"),
    "STATS/Population5.txt": hmd(
        "Population size (abridged)", "2000 0 10 10 20", "2000 1-4 30 30 60"
    ),
    "STATS/cMx_1x1.txt": hmd("Death rates (cohort 1x1),", "2000 0 0.3 0.3 0.3"),
    "STATS/E0per.txt": hmd(
        "Life expectancy at birth (period, 1x1)", "2000 81 78 80", columns="Year Female Male Total"
    ),
    "STATS/fltper_1x1.txt": life_table("Females", 0.11),
    "InputDB/ISLdeath.txt": "PopName,Area,Year,YearReg,YearInterval,Sex,Age,AgeInterval,Lexis,RefCode,Access,Deaths,LDB\nISL,1,2000,2000,1,f,0,1,TL,1,O,7,1\n",
    "InputDB/ISLbirthbymonth.txt": "PopName,Area,Year,YearReg,Month,VitalStat,RefCode,Access,Births,LDB\nISL,1,2000,2000,1,1,1,O,2,1\n",
    "InputDB/ISLreadme.txt": "About these files\n",
    "DOCS/ISLcom.pdf": "%PDF",
}


@pytest.mark.parametrize("files", [{"ISL.zip": zipped(ARCHIVE)}, ARCHIVE], ids=["zip", "unpacked"])
def test_the_hmds_archive_is_one_dataset_with_one_view_of_each_measure(tmp_path, files):
    [dataset] = find_datasets(write_files(tmp_path, files))
    found = {file.name.rpartition("/")[2]: file for file in read_dataset(dataset)}
    used = {name for name, file in found.items() if file.tables}
    assert used == {
        "Births.txt",
        "Deaths_1x1.txt",
        "Mx_1x1.txt",
        "Population.txt",
        "ISLbirthbymonth.txt",
    }
    assert len(found) == 13
    assert all("It is not used: " in found[name].notes[0] for name in found.keys() - used)


def test_a_coarse_view_is_used_where_it_has_years_that_the_fine_one_lacks(tmp_path):
    files = {
        "a.txt": ARCHIVE["STATS/Deaths_1x1.txt"],
        "b.txt": ARCHIVE["STATS/Deaths_5x1.txt"].replace("2000", "1999"),
    }
    assert set(read(tmp_path, files)[0].year) == {1999, 2000}


def test_life_tables_alone_give_their_own_figures(tmp_path):
    rows, _ = read(
        tmp_path, {"a.txt": life_table("Females", 0.11), "b.txt": life_table("Total", 0.12)}
    )
    assert set(zip(rows.measure, rows.value, strict=True)) >= {("ax", 0.1), ("lx", 1e5), ("ex", 80)}
    rows = rows[rows.measure == "mx"]
    assert list(zip(rows.measure, rows.geo, rows.sex, rows.value, strict=True)) == [
        ("mx", "IS", "female", 0.11),
        ("mx", "IS", "total", 0.12),
    ]


def test_an_hmd_population_saved_as_csv_is_still_that_of_1_january(tmp_path):
    rows, _ = read(
        tmp_path, {"Population.csv": "Year;Age;Female;Male;Total\n2000;110+;1,5;1;2,5\n"}
    )
    assert (str(rows.date[0]), rows.value[0]) == ("2000-01-01", 1.5)


def test_an_archive_writes_nothing_wherever_its_names_point(tmp_path):
    files = {"../../out.csv": TABLE, "__MACOSX/._out.csv": "\0", "README.txt": "Hello"}
    rows, _ = read(tmp_path / "a" / "b", {"x.zip": zipped(files)})
    assert list(rows.value) == [5]
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["x.zip"]


def test_a_strict_open_xml_workbook_reads_as_the_usual_kind(tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["year", "age", "deaths"])
    book.active.append([2020, "0+", 5])
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    usual = r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    strict = {name: re.sub(usual, r"purl.oclc.org/ooxml/\1/", xml) for name, xml in parts.items()}
    assert strict != parts
    assert list(read(tmp_path, {"a.xlsx": zipped(strict)})[0].value) == [5]


def far_corner():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1000000"] = "year", 1
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"0" * 300_000, "is larger than"),
        (lambda: gzip.compress(b"0" * 300_000), "unpacks to more than"),
        (lambda: zipped({"a.csv": "0" * 300_000}), "unpacks to more than"),
        (lambda: "a," * 20_000, "more than 16,384 columns"),
        (far_corner, "reaches to XFD1000000"),
        (lambda: gzip.compress(TABLE.encode())[:-9], "damaged or cut off"),
        (lambda: zipped({"a.csv": TABLE})[:-30], "damaged or cut off"),
        (lambda: zipped({"a.zip": zipped({"a.csv": TABLE})}), "archive within an archive"),
        (lambda: zipped({"a.pdf": "x"}), "no data files"),
        (lambda: zipped({"in/a.csv": TABLE + "2020,1,x\n"}), "file/in/a.csv, line 3"),
        (lambda: "<!DOCTYPE html><html>Not found", "web page"),
    ],
)
def test_a_file_that_is_too_large_or_damaged_says_so(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(limits, "FILE_BYTES", 200_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 200_000)
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"file": content})
