"""An empty count is a zero where the stated total proves it, or where its office writes none so."""

import pytest
from support import read


def deaths_by_age(folder, cells, header="Provincia;Sexo;Edad;Año;Defunciones"):
    lines = [f"51 Ceuta;Mujeres;{age};2020;{count}\n" for age, count in cells.items()]
    content = f"{header}\n" + "".join(lines)
    rows, notes = read(folder, {"defunciones.csv": content})
    groups = rows[rows.age_role == "group"]
    labels = [age for age in cells if age not in ("Total", "No consta")]
    lines = {age: list(cells).index(age) + 2 for age in labels}
    values = groups.set_index("line").value.dropna().to_dict()
    return [values.get(lines[age]) for age in labels], " ".join(notes)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Total": 7, "0": 3, "1": "", "2+": 4}, [3, 0, 4]),
        ({"Total": 8, "0": 3, "1": "", "2+": 4, "No consta": 1}, [3, 0, 4]),
        ({"Total": 0, "0": "", "1+": ""}, [0, 0]),
        ({"Total": 8, "0": 3, "1": "", "2+": 4}, [3, None, 4]),
        ({"Total": "", "0": 3, "1": "", "2+": 4}, [3, None, 4]),
        ({"0": 3, "1": "", "2+": 4}, [3, None, 4]),
        # Open groups that overlap
        ({"Total": 7, "0": "", "1": 3, "1+": "", "2+": 4}, [0, 3, None, 4]),
        ({"Total": 7, "0": "", "1": "", "1+": 7, "2+": ""}, [0, None, 7, None]),
        ({"Total": 7, "0": "", "1": 7, "1+": 7, "2+": ""}, [0, 7, 7, 0]),
        ({"Total": 7, "0": "", "1": 3, "1+": 7, "2+": ""}, [0, 3, 7, None]),
        ({"Total": 8, "0": "", "1": 4, "1+": 4, "2+": ""}, [None, 4, 4, None]),
    ],
)
def test_ages_that_make_up_the_total_leave_no_deaths_for_the_rest(tmp_path, cells, expected):
    values, notes = deaths_by_age(tmp_path, cells)
    assert values == expected
    assert ("read as zero" in notes) == (0 in expected)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"0": 3, "1": "", "2+": 4}, [3, 0, 4]),
        ({"0": 3, "1": "..", "2+": 4}, [3, None, 4]),
        ({"Total": 8, "0": 3, "1": "", "2+": 4}, [3, None, 4]),
        ({"0": 3, "1": 2, "1+": "", "2+": 4}, [3, 2, None, 4]),
    ],
)
def test_ine_leaves_a_cell_empty_where_no_one_died_unless_its_total_shows_otherwise(
    tmp_path, cells, expected
):
    assert deaths_by_age(tmp_path, cells, "Provincias;Sexo;Edad;Periodo;Total")[0] == expected


def test_a_year_that_ine_leaves_wholly_empty_had_deaths(tmp_path):
    content = "Edad;Periodo;Total\n0;2019;\n1 y más;2019;\n0;2020;\n1 y más;2020;4\n"
    rows, _ = read(tmp_path, {"defunciones.csv": content})
    assert list(zip(rows.year, rows.value, strict=True)) == [(2020, 0), (2020, 4)]


@pytest.mark.parametrize("mark", ["", "<5", "*", "Suppressed", "..", "[c]", ":"])
def test_hidden_deaths_keep_their_row_and_a_hidden_population_does_not(tmp_path, mark):
    content = f"year,age,deaths,population\n2020,0,{mark},{mark}\n2020,1+,9,90\n"
    rows, notes = read(tmp_path, {"a.csv": content})
    assert list(zip(rows.measure, rows.age, rows.value.fillna(-1), strict=True)) == [
        ("deaths", 0, -1),
        ("deaths", 1, 9),
        ("population", 1, 90),
    ]
    assert "missing" in notes[0]


def test_a_dash_is_zero_among_small_counts_that_write_no_other(tmp_path):
    rows, notes = read(tmp_path, {"a.csv": "year,age,deaths\n2020,0,1\n2020,1,-\n2020,2,30\n"})
    assert list(rows.value) == [1, 0, 30]
    assert "dash" in notes[0]


def test_each_year_and_cause_is_held_to_its_own_total(tmp_path):
    content = "cause,age,2019,2020\nall,total,9,9\nall,0,4,4\nall,1+,5,5\n"
    content += "neoplasms,total,2,3\nneoplasms,0,,\nneoplasms,1+,2,2\n"
    rows, _ = read(tmp_path, {"deaths.csv": content})
    infants = rows[(rows.cause == "neoplasms") & (rows.age == 0)]
    assert dict(zip(infants.year, infants.value.fillna(-1), strict=True)) == {2019: 0, 2020: -1}


def test_rates_do_not_add_up_to_their_total(tmp_path):
    rows, _ = read(tmp_path, {"a.csv": "year,age,mx\n2020,total,0.1\n2020,0,\n2020,1+,0.1\n"})
    assert 0 not in set(rows.value)


def test_an_age_with_no_deaths_in_any_column_of_a_cross_table_has_zeros(tmp_path):
    content = (
        "Defunciones\nUnidades: Personas\n\n;2020;2019\nMujeres;;\nTotal;7;5\n0 años;3;1\n"
        "1 año;;\n2 años;4;4\n3 y más años;;\n\nFuente: Instituto Nacional de Estadística\n"
    )
    rows, _ = read(tmp_path, {"a.csv": content})
    groups = rows[(rows.year == 2020) & (rows.age_role == "group")]
    assert list(groups.value) == [3, 0, 4, 0]
