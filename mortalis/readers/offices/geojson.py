"""Boundaries of places, as a GeoJSON FeatureCollection (RFC 7946)."""

import json
from typing import Any

import numpy as np
import pandas as pd

from mortalis.readers.containers.source import Source
from mortalis.readers.tables.observations import Rows
from mortalis.readers.vocabulary.places import place_code
from mortalis.readers.vocabulary.text import as_typed

NAME = "GeoJSON"
ORDER = 10

_DECIMALS = 5  # about a metre


def read_source(source: Source) -> Rows | None:
    text = source.utf8
    if not text or not text[:4096].lstrip().startswith(b"{"):
        return None
    if b'"Topology"' in text and b'"arcs"' in text:
        raise source.error(None, "this is TopoJSON. Give the boundaries as GeoJSON.")
    if b'"FeatureCollection"' not in text:
        return None
    try:
        features = json.loads(text).get("features")
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise source.error(line, "this GeoJSON is cut short or malformed.") from None
    if not isinstance(features, list):
        raise source.error(None, "this GeoJSON has no list of features.")
    areas = []
    for number, feature in enumerate(features, 1):
        try:
            if polygons := [_wound(rings) for rings in _polygons(feature["geometry"]) if rings]:
                areas.append((number, _labels(feature), polygons))
        except _NotInDegrees:
            raise source.error(
                None,
                f"feature {number} is not in longitude and latitude. Save the file in EPSG:4326.",
            ) from None
        except (KeyError, TypeError, ValueError, IndexError, AttributeError, OverflowError):
            raise source.error(None, f"feature {number} is not a valid GeoJSON feature.") from None
    if not areas:
        raise source.error(None, "has no polygons. A map needs areas, not lines or points.")
    if len(areas) < len(features):
        source.note(
            "features_unused",
            f"{len(features) - len(areas):,} features are not areas, and are not used.",
        )
    numbers, labels, shapes = zip(*areas, strict=True)
    rows = {
        "feature": numbers,
        "names": _names(pd.DataFrame(labels)),
        "polygons": [json.dumps(shape, separators=(",", ":"))[1:-1] for shape in shapes],
    }
    return [("boundaries", pd.DataFrame(rows))]


class _NotInDegrees(Exception):
    pass


def _polygons(geometry: dict[str, Any] | None) -> list[Any]:
    match geometry and geometry["type"], geometry:
        case "Polygon", {"coordinates": rings}:
            return [rings]
        case "MultiPolygon", {"coordinates": polygons}:
            return polygons
        case "GeometryCollection", {"geometries": parts}:
            return [polygon for part in parts for polygon in _polygons(part)]
    return []


def _wound(rings: list[Any]) -> list[Any]:
    """Closed, with the outline anticlockwise and holes clockwise. Files come both ways round."""
    wound = []
    for position, ring in enumerate(rings):
        points = np.array([point[:2] for point in ring], dtype=float).round(_DECIMALS)
        if not np.isfinite(points).all():
            raise ValueError
        if (np.abs(points) > [360, 90]).any():
            raise _NotInDegrees
        if (points[0] != points[-1]).any():
            points = np.vstack([points, points[:1]])
        x, y = points.T
        is_anticlockwise = x[:-1] @ y[1:] > x[1:] @ y[:-1]
        wound.append((points if is_anticlockwise == (position == 0) else points[::-1]).tolist())
    return wound


def _labels(feature: dict[str, Any]) -> dict[str, str]:
    values = {"": feature.get("id"), **(feature.get("properties") or {})}
    return {key: str(value) for key, value in values.items() if type(value) in (str, int)}


def _names(labels: pd.DataFrame) -> list[list[dict[str, str]]]:
    """What each feature might be called in the data. A property that most share names no one."""
    telling = labels.loc[:, labels.nunique() * 2 >= len(labels)]
    return [
        [
            {"property": key, "geo": geo}
            for key, label in feature.dropna().items()
            for geo in dict.fromkeys([as_typed(label), place_code(label)])
        ]
        for _, feature in telling.iterrows()
    ]
