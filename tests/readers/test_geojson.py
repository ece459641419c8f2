import json

import pytest
from support import csv, read

from mortalis.common.errors import InputError

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]  # anticlockwise
HOLE = [[1, 1], [1, 2], [2, 2], [2, 1], [1, 1]]  # clockwise


def area(*rings, **properties):
    geometry = {"type": "Polygon", "coordinates": rings}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


DATASETS = {
    "outlined": {
        "counts.csv": csv(
            geo=["ES", "ES53", "ES70", "GR"], year=2020, age="0+", deaths=10, population=800
        ),
        "nuts.geojson": collection(
            area(SQUARE[::-1], HOLE[::-1], NUTS_ID="ES53", CNTR_CODE="ES"),
            area(SQUARE[:-1], NUTS_ID="ES70", CNTR_CODE="ES"),
            area(HOLE, NUTS_ID="ES70", CNTR_CODE="ES"),
            area(SQUARE, NUTS_ID="EL", CNTR_CODE="EL"),
            area(SQUARE, NUTS_ID="PT11", CNTR_CODE="PT"),
        ),
        "elsewhere.json": collection(area(SQUARE, name="Atlantis")),
        "nameless.json": collection(area(SQUARE)),
    }
}


def outline(warehouse, geo):
    return json.loads(warehouse.row("boundaries", "outlined", geo=geo).geojson)["coordinates"]


def test_features_are_matched_by_the_property_that_names_most_places(invented):
    assert list(invented.rows("boundaries", "outlined").geo) == ["ES53", "ES70", "GR"]


def test_outlines_are_closed_and_anticlockwise_and_holes_clockwise(invented):
    assert outline(invented, "ES53") == [[SQUARE, HOLE]]
    assert outline(invented, "ES70") == [[SQUARE], [HOLE[::-1]]]


def test_a_file_that_outlines_no_place_is_noted(invented):
    files = invented.rows("build_notes", "outlined", topic="boundaries").file
    assert [file.rsplit("/")[-1] for file in files] == ["elsewhere.json", "nameless.json"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (collection(area([[3e6, 2e6], [3e6, 3e6], [4e6, 2e6]])), "EPSG:4326"),
        (collection(area(SQUARE))[:-9], "line 1: this GeoJSON is cut short"),
        (collection(area(SQUARE), area([["a", 1]])), "feature 2 is not a valid"),
        (collection({"geometry": {"type": "Point", "coordinates": [1, 2]}}), "no polygons"),
        ('{"type": "Topology", "arcs": []}', "TopoJSON"),
    ],
)
def test_boundaries_that_cannot_be_drawn_are_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, {"map.geojson": content})
