"""Places with two age groups, so that each ratio can be worked by hand."""

import pytest
from support import read, write_files

from mortalis.common.errors import InputError
from mortalis.pipeline.freshness import fingerprint
from mortalis.readers.datasets import find_datasets

HEADER = "geo,year,age,deaths,population\n"
# Young deaths, young people, old deaths, old people.
TOWNS = {
    "Ash": (10, 9000, 40, 1000),
    "Oak": (10, 1000, 80, 1000),
    "Elm": (30, 6000, 100, 4000),
    "Yew": (10, 4000, 80, 2000),
}
TREE = "geo,parent,name\nAsh,N,Ashford\nOak,N,\nElm,S,\nYew,S,\nN,Land,North\nS,Land,South\n"


def counts(places, year=2020):
    rows = (
        f"{k},{year},0-64,{a},{b}\n{k},{year},65+,{c},{d}\n" for k, (a, b, c, d) in places.items()
    )
    return HEADER + "".join(rows)


def renamed(*names):
    return counts(dict(zip(names, TOWNS.values(), strict=False)))


def without(*names):
    return {town: own for town, own in TOWNS.items() if town not in names}


ALL = (60, 20_000, 300, 8000)
DATASETS = {
    "tree": {"a.csv": counts(TOWNS), "places.csv": TREE},
    "tree_by_parent": {"a.csv": counts(TOWNS), "places.csv": TREE, "mortalis.yml": "reference: parent"},
    "tree_lacking": {"a.csv": counts(without("Yew") | {"Ivy": TOWNS["Yew"]}), "places.csv": TREE},
    "tree_lacking_a_year": {"a.csv": counts(TOWNS), "b.csv": counts(without("Yew"), 2021), "places.csv": TREE},
    "tree_of_totals": {
        "a.csv": counts(without("Yew")) + "Yew,2020,total,90,\nYew,2020,0-64,,4000\nYew,2020,65+,,2000\n",
        "places.csv": TREE,
    },
    "found_sums": {"a.csv": counts({"Shire": ALL, "Up": (20, 10_000, 120, 2000), **TOWNS})},
    "old_deaths_only": {"a.csv": counts(without("Yew")) + "Yew,2020,65+,80,2000\n"},
    "state_codes": {"a.csv": renamed("GA", "TX", "NY", "CA")},
    "a_file_for_each_state": {f"{k}.csv": counts({k: TOWNS[v]}) for k, v in {"Georgia": "Ash", "Ohio": "Oak"}.items()},
    "cities_as_typed": {"a.csv": renamed("Huesca", "Teruel", "Zaragoza"), "mortalis.yml": "input: {places: as_typed}"},
    "nuts_levels": {"a.csv": counts({"DE1": (20, 10_000, 120, 2000), "DE11": TOWNS["Ash"], "DE12": TOWNS["Oak"], "DE21": TOWNS["Elm"], "DE22": TOWNS["Yew"]})},
    "tree_by_names": {"a.csv": renamed("Ashford", "Oak", "Elm", "Yew"), "places.csv": TREE},
    "tree_of_others": {"a.csv": renamed("Aa", "Bb"), "places.csv": TREE},
    "tree_beside_a_total": {"a.csv": counts({**TOWNS, "Total": ALL}), "places.csv": TREE},
    "tree_with_a_small_parent": {"a.csv": counts({**TOWNS, "N": TOWNS["Ash"]}), "places.csv": TREE},
    "tree_with_some_ages": {"a.csv": counts(without("Yew")) + "Yew,2020,65+,80,2000\n", "places.csv": TREE},
    "england_beside_wales": {"a.csv": counts({"England": (100, 100_000, 500, 10_000), "Wales": TOWNS["Ash"]})},
    "deaths_with_no_ages": {"a.csv": counts(without("Yew")), "d.csv": "geo,year,deaths\nYew,2020,90\n", "p.csv": "geo,year,age,population\nYew,2020,0-64,4000\nYew,2020,65+,2000\n"},
    "wales_and_two_towns": {"a.csv": counts({"Wales": (100, 100_000, 500, 10_000), **without("Elm", "Yew")})},
}  # fmt: skip
ASH_AGAINST_ALL = 9000 * 60 / 20_000 + 1000 * 300 / 8000


def ratio(warehouse, dataset, geo, year=2020):
    return warehouse.row("mortality_ratios", dataset, geo=geo, year=year)


def test_a_parent_is_the_sum_of_its_children_at_any_depth(invented):
    deaths = invented.rows("standardised_rates", "tree").set_index("geo").deaths
    assert deaths[["N", "S", "Land"]].tolist() == [140, 220, 360]
    places = invented.rows("places", "tree").set_index("geo")
    assert places.loc["N", ["name", "parent", "is_summed", "depth"]].tolist() == [
        "North",
        "Land",
        True,
        1,
    ]
    assert not places.is_summed["Ash"]
    assert invented.value("select name_en from geographies where geo = 'N'") == "North"


def test_the_reference_is_the_top_or_else_the_parent(invented):
    top, parent = (ratio(invented, name, "Ash") for name in ("tree", "tree_by_parent"))
    assert (top.reference_geo, top.expected) == ("Land", pytest.approx(ASH_AGAINST_ALL))
    assert (parent.reference_geo, parent.expected) == (
        "N",
        pytest.approx(9000 * 20 / 10_000 + 1000 * 120 / 2000),
    )
    assert ratio(invented, "tree_by_parent", "N").reference_geo == "Land"


def test_a_parent_that_lacks_a_child_is_not_summed(invented):
    assert set(invented.rows("life_expectancy", "tree_lacking").geo) == {
        "Ash",
        "Oak",
        "Elm",
        "Ivy",
        "N",
    }
    assert "no counts of Yew" in invented.notes("tree_lacking", code="place_not_summed", geo="S")
    assert invented.notes("tree_lacking", code="place_not_in_tree", geo="Ivy")


def test_in_a_year_that_lacks_a_child_the_rest_are_pooled_and_none_twice(invented):
    ash = ratio(invented, "tree_lacking_a_year", "Ash", 2021)
    assert ash.expected == pytest.approx(9000 * 50 / 16_000 + 1000 * 220 / 6000)
    assert "2021" in invented.notes("tree_lacking_a_year", code="place_not_always_summed", geo="S")


def test_a_total_of_deaths_gets_a_ratio_and_so_does_its_parent(invented):
    expected = 4000 * 50 / 16_000 + 2000 * 220 / 6000
    assert ratio(invented, "tree_of_totals", "Yew").smr == pytest.approx(90 / expected)
    assert ratio(invented, "tree_of_totals", "S").deaths == 220


def test_a_row_that_is_the_sum_of_others_holds_them_whatever_it_is_called(invented):
    parents = invented.rows("places", "found_sums").set_index("geo").parent.dropna()
    assert parents.to_dict() == {
        "Ash": "Up",
        "Oak": "Up",
        "Up": "Shire",
        "Elm": "Shire",
        "Yew": "Shire",
    }
    assert ratio(invented, "found_sums", "Ash").expected == pytest.approx(ASH_AGAINST_ALL)


def test_the_deaths_of_some_ages_neither_get_a_ratio_nor_narrow_the_others(invented):
    assert set(invented.rows("mortality_ratios", "old_deaths_only").geo) == {"Ash", "Oak", "Elm"}
    assert ratio(invented, "old_deaths_only", "Ash").deaths == 50
    assert invented.notes("old_deaths_only", code="no_mortality_ratio", geo="Yew")


@pytest.mark.parametrize(("dataset", "geo"), [("state_codes", "GA"), ("nuts_levels", "DE11")])
def test_places_of_one_list_share_a_reference_with_no_death_twice(invented, dataset, geo):
    assert ratio(invented, dataset, geo).expected == pytest.approx(ASH_AGAINST_ALL)


def test_a_state_is_not_the_country_of_its_code_or_name(invented):
    assert invented.row("places", "state_codes", geo="GA")["name"] == "GA"
    assert invented.value("select level from geographies where geo = 'GA'") == "other"
    assert set(invented.rows("places", "a_file_for_each_state").geo) == {"Georgia", "Ohio"}


def test_places_as_typed_are_neither_matched_nor_summed(invented):
    assert set(invented.rows("life_expectancy", "cities_as_typed").geo) == {
        "Huesca",
        "Teruel",
        "Zaragoza",
    }


@pytest.mark.parametrize("dataset", ["tree_by_names", "tree_beside_a_total"])
def test_the_tree_holds_whatever_else_the_data_call_or_add(invented, dataset):
    elm = ratio(invented, dataset, "Elm")
    assert (elm.reference_geo, elm.expected) == ("Land", pytest.approx(18 + 150))


def test_a_tree_of_other_places_is_warned_of(invented):
    assert invented.notes("tree_of_others", code="place_tree_unused")


def test_a_parent_with_fewer_deaths_than_its_children_is_doubtful(invented):
    found = invented.row("screening", "tree_with_a_small_parent", geo="N", test="sum_of_places")
    assert "have 140 deaths and 12,000 people, but it has 50 and 10,000" in found.detail


def test_a_sum_that_lacks_ages_gives_way_to_a_pool(invented):
    ash = ratio(invented, "tree_with_some_ages", "Ash")
    assert ash.expected == pytest.approx(9000 * 50 / 16_000 + 1000 * 220 / 6000)


def test_a_table_with_no_ages_has_totals(invented):
    expected = 4000 * 50 / 16_000 + 2000 * 220 / 6000
    assert ratio(invented, "deaths_with_no_ages", "Yew").smr == pytest.approx(90 / expected)


def test_a_nation_does_not_hold_a_smaller_one(invented):
    assert invented.rows("places", "england_beside_wales").parent.isna().all()
    wales = ratio(invented, "england_beside_wales", "Wales")
    assert wales.expected == pytest.approx(9000 * 110 / 109_000 + 1000 * 540 / 11_000)


def test_a_nation_holds_the_towns_beside_it(invented):
    assert ratio(invented, "wales_and_two_towns", "Ash").expected == pytest.approx(9 + 50)


@pytest.mark.parametrize(
    ("sizes", "codes"),
    [
        ({"Lebanon": 9, "Salem": 8, "Franklin": 7}, ["Lebanon", "Salem", "Franklin"]),
        ({"Ireland": 900, "Northside": 8, "Southside": 7}, ["IE", "Northside", "Southside"]),
        ({"Spain": 9, "World": 900, "Western Europe": 90, "High income": 200}, ["ES", "World", "Western Europe", "High income"]),
        ({"Georgia": 90, "Vermont": 1, "United States": 900}, ["Georgia", "Vermont", "US"]),
        ({"Georgia": 9, "Armenia": 8, "USSR": 900}, ["GE", "AM", "USSR"]),
        ({"Zaragoza": 90, "Huesca": 8, "Jaca": 2}, ["Zaragoza", "Huesca", "Jaca"]),
        ({"Cataluña": 900, "Vic": 8, "Olot": 2}, ["ES51", "Vic", "Olot"]),
        ({"01": 1, "1": 2, "002": 3}, ["01", "1", "002"]),
    ],
)  # fmt: skip
def test_a_label_goes_by_its_column(tmp_path, sizes, codes):
    rows = "".join(f"{geo},2020,0+,{size}\n" for geo, size in sizes.items())
    assert list(read(tmp_path, {"a.csv": f"geo,year,age,population\n{rows}"})[0].geo) == codes


@pytest.mark.parametrize(
    ("header", "rows", "codes"),
    [
        ("country,Country code", ["Micronesia,954", "Fed. Micronesia,583", "Fiji,242", "Peru,604"], ["Micronesia", "FM", "FJ", "PE"]),
        ("geo,code", ["Zaragoza,50297", "Huesca,22125", "Teruel,44216"], ["Zaragoza", "Huesca", "Teruel"]),
        ("geo,code", ["Fiji,1", "Peru,2"], ["FJ", "PE"]),
    ],
)  # fmt: skip
def test_a_code_outranks_a_name(tmp_path, header, rows, codes):
    content = f"{header},year,age,population\n" + "".join(f"{row},2020,0+,5\n" for row in rows)
    assert list(read(tmp_path, {"a.csv": content})[0].geo) == codes


def test_the_uns_micronesia_is_not_the_country(tmp_path, reference):
    [file] = reference.glob("world/un/WPP2017_MORT*")
    rows, _ = read(tmp_path, {file.name: file.read_bytes()})
    cells = rows.groupby("geo").size()
    assert cells["Micronesia"] == cells["FM"] == cells["JP"]


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        ("geo,parent\nA,B\nB,C\nC,A\n", 'line 2: "A" lies within itself'),
        ("geo,parent\nA,B\nA,C\n", 'line 3: "A" has another parent on line 2'),
        ("geo,parent\nA,B\n,C\n", "line 3: every row needs a place"),
        ("child,parent\nA,B\n", "line 1: .*geo and parent"),
    ],
)
def test_a_tree_that_is_none_is_refused_with_its_line(tmp_path, tree, message):
    with pytest.raises(InputError, match=f"places.csv, {message}"):
        read(tmp_path, {"a.csv": counts(TOWNS), "places.csv": tree})


def test_counts_may_be_called_places(tmp_path):
    assert len(read(tmp_path, {"places.csv": counts(TOWNS)})[0]) == 16


def test_a_tree_in_the_data_folder_serves_each_dataset_and_is_none_itself(tmp_path):
    write_files(
        tmp_path,
        {"places.csv": TREE, "a/x.csv": counts(TOWNS), "b/places.csv": TREE, "b/x.csv": ""},
    )
    datasets = find_datasets(tmp_path)
    trees = [[f.parent for f in d.files if f.name == "places.csv"] for d in datasets]
    assert trees == [[tmp_path], [tmp_path / "b"]]
    before = fingerprint(tmp_path, datasets)
    write_files(tmp_path, {"places.csv": TREE + "Ivy,S,\n"})
    assert fingerprint(tmp_path, find_datasets(tmp_path)) != before
