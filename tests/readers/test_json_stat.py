"""JSON-stat from offices other than Eurostat."""

import datetime
import json

import pytest
from support import read

from mortalis.common.errors import InputError


def dimension(label, labels, category=(), **more):
    return {"label": label, "category": {"index": list(labels), "label": labels, **dict(category)}, **more}  # fmt: skip


def dataset(value=(1, 2, 3, 4), more=(), **keys):
    """The ages run fastest. An age's code is its upper bound."""
    dimensions = {
        **dict(more),
        "Kjonn": dimension("sex", {"2": "Males", "1": "Females"}),
        "Tid": {"label": "aika", "category": {"index": {"2020": 0}}},
        "Alder": dimension("age", {"64": "0 to 64", "older": "65 and older"}),
    }
    return {
        "version": "2.0",
        "class": "dataset",
        "label": "Population",
        "id": list(dimensions),
        "size": [len(d["category"]["index"]) for d in dimensions.values()],
        "role": {"time": ["Tid"], "metric": ["concept"], "geo": ["Omr"]},
        "dimension": dimensions,
        "value": value,
        **keys,
    }


def in_version_1(data):
    data = {key: value for key, value in data.items() if key not in ("version", "class")}
    data["dimension"] = data["dimension"] | {key: data.pop(key) for key in ("id", "size", "role")}
    return data


def rows_of(folder, document):
    return read(folder, {"a.json": json.dumps(document)})[0]


@pytest.mark.parametrize(
    "document",
    [
        dataset(),
        dataset({"3": 4, "0": 1, "1": 2, "2": 3}),
        {"dataset": in_version_1(dataset())},
        {"class": "collection", "link": {"item": [dataset()]}},
    ],
)
def test_each_form_is_read_by_its_labels_and_not_its_codes(tmp_path, document):
    rows = rows_of(tmp_path, document)
    assert list(zip(rows.sex, rows.year, rows.age, rows.value, strict=True)) == [
        ("male", 2020, 0, 1),
        ("male", 2020, 65, 2),
        ("female", 2020, 0, 3),
        ("female", 2020, 65, 4),
    ]


def test_every_dataset_of_a_bundle_is_read(tmp_path):
    bundle = {"a": in_version_1(dataset()), "b": in_version_1(dataset(label="Deaths"))}
    assert set(rows_of(tmp_path, bundle).measure) == {"population", "deaths"}


def concepts(unit, **more):
    units = {"unit": {"POP": unit, "PCT": {"label": "%", "multiplier": 0}}}
    return {"concept": dimension("concepts", {"POP": "population", "PCT": "weight"}, units, **more)}


@pytest.mark.parametrize(
    ("unit", "worth"),
    [
        ({"label": "thousands of persons", "multiplier": 3}, 1000),
        ({"base": "people", "multiplier": 3}, 1000),
        ({"base": "1 000 persons", "decimals": 1}, 1000),
        ({"label": "millions"}, 1_000_000),
        ({"decimals": 0}, 1),
    ],
)
def test_a_unit_is_applied_once_and_to_its_own_measure(tmp_path, unit, worth):
    rows = rows_of(tmp_path, dataset([1, 2, 3, 4, 10, 20, 30, 40], concepts(unit)))
    assert list(rows.value) == [worth, 2 * worth, 3 * worth, 4 * worth]


def test_pxweb_gives_the_day_of_a_population(tmp_path):
    more = concepts({}, extension={"refperiod": {"POP": "31 December each year"}})
    assert set(rows_of(tmp_path, dataset([1] * 8, more)).date) == {datetime.date(2020, 12, 31)}


def test_a_role_tells_places_whose_names_are_not_known(tmp_path):
    more = {"Omr": dimension("alue", {"BE": "Akaa", "FR": "Alavus"})}
    assert set(rows_of(tmp_path, dataset([1] * 8, more)).geo) == {"Akaa", "Alavus"}


def test_only_the_status_nil_makes_a_null_zero(tmp_path):
    document = dataset([None, None, 3, 4], status={"0": "-", "1": "..", "2": "p"})
    rows, notes = read(tmp_path, {"a.json": json.dumps(document)})
    assert list(rows.value) == [0, 3, 4]
    assert "Some values have a status, and are used: p." in notes


STATUS = {"s": "single", "m": "married"}


def test_a_value_that_is_left_out_is_no_part_of_a_sum(tmp_path):
    more = {"civil": dimension("status", STATUS, extension={"elimination": True})}
    values = {str(at): at + 1 for at in range(7)}
    assert list(rows_of(tmp_path, dataset(values, more)).value) == [6, 8, 10]


def test_the_parent_of_all_categories_is_their_total(tmp_path):
    more = {"civil": dimension("status", STATUS | {"x": "anyone"}, {"child": {"x": ["s", "m"]}})}
    assert list(rows_of(tmp_path, dataset(list(range(12)), more)).value) == [8, 9, 10, 11]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (dataset([1, 2, 3]), "not valid JSON-stat"),
        (dataset({"4": 1}), "not valid JSON-stat"),
        (dataset(size=[1, 1, 4]), "not valid JSON-stat"),
        (dataset(label="\ud800"), "malformed"),
        (dataset([1] * 8, concepts({"label": "%"})), "does not fit population"),
        ({"class": "collection", "link": {"item": [{"href": "a.json"}]}}, "has no values"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(tmp_path, document, message):
    with pytest.raises(InputError, match=message):
        rows_of(tmp_path, document)
