"""Uses Mortalis as someone on Windows would, with every command's output in a pipe."""

import locale
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from subprocess import PIPE

import openpyxl

COMMAND = [sys.executable, "-m", "mortalis"]
PLACES = ["Mâcon", "Łódź"]  # Windows-1252 has the first and lacks the second
DATA, FILE = Path("datos de Łódź"), Path("mortality.duckdb")


def mortalis(*arguments: str | Path, status: int = 0) -> str:
    print("mortalis", ascii(" ".join(map(str, arguments))), flush=True)
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, timeout=300)
    assert done.returncode == status, (done.returncode, done.stdout, done.stderr)
    return (done.stderr if status else done.stdout).decode("utf-8")


def rows(query: str) -> list[str]:
    return mortalis("sql", "--csv", query).splitlines()[1:]


def write_data(deaths: int) -> None:
    """The rate is the same at every age, so life expectancy is 1000 / deaths."""
    lines = [f"{geo},2020,{age},{deaths},1000" for geo in PLACES for age in ("0", "1+")]
    (DATA / "towns.csv").write_text("\n".join(["geo,year,age,deaths,population", *lines]), "utf-8")


def check_e0(e0: int) -> None:
    found = rows("select geo, e0::int from life_expectancy order by geo")
    assert found == [f"{geo},{e0}" for geo in PLACES], ascii(found)


def build() -> None:
    DATA.mkdir()
    write_data(20)
    assert "Published mortality.duckdb" in mortalis("build", DATA)
    check_e0(50)
    assert "is up to date" in mortalis("build", DATA)


def kill_a_build() -> None:
    write_data(40)
    before = FILE.read_bytes()
    with subprocess.Popen([*COMMAND, "build", DATA], stdout=PIPE, stderr=PIPE) as killed:
        next(line for line in killed.stderr if b"Quality gate" in line)
        killed.kill()
        killed.communicate(timeout=300)  # the engine shares a pipe, so this waits for its end
    assert FILE.read_bytes() == before, "a killed build published"


def rebuild() -> None:
    mortalis("sql", "create table mine as select 'Győr' as town")
    write_data(25)
    assert "Largest revision of e0 (2 revised): -10.0" in mortalis("build", DATA)
    check_e0(40)
    assert rows("from mine") == ["Győr"]
    assert [path.name for path in Path().glob("*.duckdb")] == [FILE.name]


def query() -> None:
    assert rows("select ex::int from life_table_of({geo: 'Łódź'}) where age = 0") == ["40"]
    assert "Łódź" in mortalis("sql", 'from "Łódź"', status=2)
    assert "Łódź" in mortalis("inspect", DATA, "--rows")
    many = [*COMMAND, "sql", "--csv", "from range(1000000)"]
    with subprocess.Popen(many, stdout=PIPE, stderr=PIPE) as cut_short:
        cut_short.stdout.readline()
        cut_short.stdout.close()
        assert (cut_short.stderr.read(), cut_short.wait()) == (b"", 0)


def report_and_export() -> None:
    mortalis("report")
    page = Path("report.html").read_text("utf-8")
    assert "Łódź" in page or ascii("Łódź")[1:-1].replace("\\x", "\\u00") in page
    mortalis("export", "life_expectancy", "mine", "-o", "tables")
    assert Path("tables/mine.csv").read_text("utf-8-sig").split() == ["town", "Győr"]
    mortalis("export", "life_expectancy", "--format", "xlsx", "-o", "tables")
    [workbook] = Path("tables").glob("*.xlsx")
    header, *cells = openpyxl.load_workbook(workbook)["life_expectancy"].values
    found = [(row[header.index("geo")], round(row[header.index("e0")])) for row in cells]
    assert found == [(geo, 40) for geo in PLACES], ascii(found)


if __name__ == "__main__":
    assert sys.platform == "win32" and locale.getpreferredencoding() == "cp1252"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["TMPDIR"] = folder  # for what the killed build leaves
        os.chdir(folder)
        for step in (build, kill_a_build, rebuild, query, report_and_export):
            step()
        os.chdir(Path.home())
    print("Mortalis works on Windows' Python.")
