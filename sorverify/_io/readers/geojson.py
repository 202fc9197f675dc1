"""The points of a GeoJSON file (RFC 7946). Their properties are columns, but never coordinates."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...model import InputError
from ...model._limits import MAX_COLUMNS, MAX_TEXT_VALUES, require_at_most
from ..dataset import Dataset, Format, ReadOptions
from ..documents.instances import looks_like_json
from ..tables.points import read_points
from ..tables.table import Table
from ..text.cells import TEXT, Grid
from ..text.strict_json import parse_json

_TYPE = re.compile(r'"type"\s*+:\s*+"(Feature|FeatureCollection|GeometryCollection|(Multi)?Point)"')
# WGS 84, and the European and American systems that are in degrees too.
_IN_DEGREES = re.compile(r"(CRS84|\b4326|\b4258|\b4269)\b")


def _recognises(text: str, suffix: str) -> bool:
    return looks_like_json(text) and _TYPE.search(text) is not None


def _read(text: str, options: ReadOptions) -> Dataset:
    document = _member({"document": parse_json(text)}, "document", dict, "")
    places = list(_places(document))
    if not places:
        raise InputError("the GeoJSON has no points")
    keys = list(dict.fromkeys(key for *_, properties in places for key in properties))
    require_at_most(MAX_COLUMNS, len(keys), "properties")
    require_at_most(MAX_TEXT_VALUES, len(places) * len(keys), "cells")
    rows = [[*map(_cell, (*at[:2], *map(values.get, keys)))] for _, at, values in places]
    is_flat = document.get("crs") is not None and not _IN_DEGREES.search(str(document["crs"]))
    axes = ("x", "y") if is_flat else ("longitude", "latitude")
    grid = Grid.of(np.array(rows, TEXT), "feature")
    table = Table(
        replace(grid, lines=np.array([number for number, *_ in places])),
        (*axes, *(f"property {key}" if key.lower() in axes else key for key in keys)),
        declared={j: "a property" * (j > 1) for j in range(len(keys) + 2)},
    )
    notices = ["the `crs` is taken to be flat"] * is_flat
    notices += ["altitudes are not used"] * any(len(at) > 2 for _, at, _ in places)
    return read_points(table, replace(options, decimal=".")).noting(*notices)


def _places(document: dict[str, Any]) -> Iterator[tuple[int, list[Any], dict[str, Any]]]:
    """Each point's feature, counted from 0, with its position and its properties."""
    is_many = document.get("type") == "FeatureCollection"
    features = _member(document, "features", list, "") if is_many else [document]
    for number, feature in enumerate(features):
        place = f"feature {number}: "
        if _member(feature, "type", str, place) != "Feature":
            feature = {"geometry": feature}
        properties = _member(feature, "properties", dict | None, place) or {}
        properties = {key: feature[key] for key in ("id",) if key in feature} | properties
        for position in _positions(_member(feature, "geometry", dict | None, place), place):
            yield number, position, properties


def _positions(geometry: dict[str, Any] | None, place: str) -> list[list[Any]]:
    if geometry is None or geometry.get("coordinates") == []:
        return [[None, None]]
    if (kind := _member(geometry, "type", str, place)) == "GeometryCollection":
        parts = _member(geometry, "geometries", list, place)
        return [
            at for part in parts for at in _positions(_member({"": part}, "", dict, place), place)
        ]
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"{place}of GeoJSON only points are read, and this is a {kind!r:.60}")
    coordinates = _member(geometry, "coordinates", list, place)
    positions: list[Any] = [coordinates] if kind == "Point" else coordinates
    if not all(isinstance(position, list) and len(position) >= 2 for position in positions):
        raise InputError(f"{place}expected GeoJSON's [longitude, latitude]")
    return positions


def _member(holder: object, key: str, kind: Any, place: str) -> Any:
    value = holder.get(key) if isinstance(holder, dict) else None
    if not isinstance(value, kind):
        raise InputError(f"{place}{value!r:.60} is no {key or 'geometry'} of GeoJSON")
    return value


def _cell(value: object) -> str:
    # JSON can spell a lone surrogate, which is no text.
    return "" if value is None else str(value)[:1000].encode(errors="replace").decode().strip()


GEOJSON: Format[str] = Format(
    "geojson", "GeoJSON", _recognises, _read, ("attributes", "columns"), ("points",)
)
