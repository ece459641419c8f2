"""What is fetched can be built."""

import json
import re
from pathlib import Path

import pytest
from fetch import services
from fetch.services import DEATHS, PEOPLE, REGIONS, YEARS, eurostat_path
from support import Warehouse, manual_commands, mortalis, read

from mortalis.common.errors import InputError


def test_fetch_and_build_give_spain_and_its_regions_from_1975(server, fetch):
    server.files |= services.spain() | services.eurostat("ES") | services.model_tables()
    for source in ["spain"], ["eurostat", "ES"], ["model-tables"]:
        assert fetch(*source).status == 0
    done = mortalis("build", "data")
    assert done.returncode == 0, done.stderr
    built = Warehouse("mortality.duckdb")
    places, sexes = sorted(["ES", *REGIONS.values()]), ["female", "male", "total"]

    found = built.rows("life_expectancy", "spain")
    assert list(found[["geo", "sex", "year"]].itertuples(index=False, name=None)) == [
        (geo, sex, year) for geo in places for sex in sexes for year in YEARS
    ]
    assert list(found["e0"]) == pytest.approx([PEOPLE / DEATHS] * len(found), abs=0.05)

    tumours = built.rows("standardised_rates", "spain", cause="neoplasms", sex="male")
    assert list(tumours["year"]) == list(range(1980, 2025)) * len(places)
    for geo, rows in tumours.groupby("geo"):
        assert set(rows["deaths"]) == {101 * round(0.3 * DEATHS) * (20 if geo == "ES" else 1)}
    assert set(built.rows("boundaries", "spain")["geo"]) == set(REGIONS.values())

    european = built.row("life_expectancy", "eurostat", sex="female", year=2022)
    assert european["e0"] == pytest.approx(PEOPLE / DEATHS, abs=0.05)
    levels = built.frame("select level_e0, ex from model_life_tables where age = 0")
    assert {70, 80} <= set(levels["level_e0"])
    assert list(levels["ex"]) == pytest.approx(list(levels["level_e0"]), abs=0.05)


def test_births_are_summed_over_the_ages_of_mothers(server, fetch):
    server.files |= services.spain(range(2023, 2025))
    fetch("spain")
    rows, _ = read(Path("data/spain"), {})
    girls = rows.query("measure == 'births' and sex == 'female' and year == 2024")
    assert dict(zip(girls["geo"], girls["value"], strict=True)) == {
        "ES": 20 * PEOPLE - PEOPLE // 100,  # less those who lived abroad, as for deaths
        **dict.fromkeys(REGIONS.values(), PEOPLE),
    }


@pytest.mark.parametrize("left_out", ["Menos de 15", ";30 años", "50 y más"])
def test_births_to_some_ages_of_mothers_are_not_taken_for_all(tmp_path, left_out):
    lines = services.spain(range(2023, 2025))[services.ine_path(6509)].decode().splitlines()
    with pytest.raises(InputError, match="with no total"):
        read(tmp_path, {"births.csv": "\n".join(line for line in lines if left_out not in line)})


def test_regional_causes_are_cut_to_chapters_and_boundaries_to_spain(server, fetch):
    server.files |= services.spain(range(2023, 2025))
    fetch("spain")
    text = Path("data/spain/regional_deaths_by_cause_10803.csv").read_text(encoding="utf-8")
    rows = [line.split(";") for line in text.splitlines()[1:]]
    assert {row[0].split()[0] for row in rows} == {
        "001-102",
        "001-008",
        "009-041",
        "053-061",
        "082",
    }
    assert {row[3] for row in rows} == set(REGIONS)
    assert len(rows) == 5 * 3 * 22 * len(REGIONS) * 2
    features = json.loads(Path("data/spain/regions.geojson").read_bytes())["features"]
    assert [feature["properties"]["NUTS_ID"] for feature in features] == list(REGIONS.values())


def test_eurostat_is_asked_by_its_own_codes_and_later_calls_add_places(server, fetch):
    for geo in "EL", "UK", "PT", "ES53":
        server.files |= services.eurostat(geo)
    assert fetch("eurostat", "gr,GB", "EL", "--to", "mine").status == 0
    assert server.times_asked(eurostat_path("demo_magec", "EL")) == 1
    assert fetch("eurostat", "Portugal", "es53", "--to", "mine").status == 0
    rows, _ = read(Path("mine/eurostat"), {})
    countries = {"GR", "GB", "PT"}
    assert rows.groupby("measure")["geo"].agg(set).to_dict() == {
        "deaths": countries | {"ES53"},
        "population": countries | {"ES53"},
        "births": countries,
        "cause_deaths": countries,
        "nested_deaths": countries,
    }


@pytest.mark.parametrize(
    "call", [c[1:] for c in manual_commands() if c[0] == "fetch"], ids=" ".join
)
def test_the_manuals_commands_work(server, fetch, call):
    server.files |= services.spain(range(2023, 2025)) | services.model_tables()
    server.files |= services.eurostat("ES") | services.eurostat("PT")
    done = fetch(*(re.sub("https://.*", server.url, word) for word in call))
    assert done.status == 0 and any(Path("data").rglob("*.*")), done.err
