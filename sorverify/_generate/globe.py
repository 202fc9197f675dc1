"""A flat picture laid on the Earth, where degrees are least like a plane."""

import numpy as np
from numpy.random import Generator

from ..model._arrays import Floats
from ..model._kernels import EARTH_RADIUS_KM

#: The latitudes and the longitudes at which a picture is pinned, and its widths in km.
PLACES = {
    "city": ((48.86, -33.87, 40.71), (2.35, 151.21, -74.01), (0.5, 20, 300)),
    "dateline": ((-16.8, 0.0, 65.0), (180.0,), (20, 500, 5000)),
    "pole": ((90.0, -90.0), (0.0,), (20, 500, 5000)),
    "far-north": ((78.2, 85.0, 88.0), (15.6, -100.0), (20, 200)),
    "worldwide": ((0.0, 30.0), (0.0, 100.0), (12_000, 20_000, 35_000)),
    "0-to-360": ((51.48, 0.0), (0.0,), (20, 500, 5000)),
}


def on_the_globe(rng: Generator, plane: Floats, place: str) -> Floats:
    """Latitudes and longitudes. The pin goes between two neighbors, so it cuts their cluster."""
    latitude, longitude, width = (float(rng.choice(each)) for each in PLACES[place])
    around = plane - plane[rng.integers(len(plane))]
    reach = np.hypot(*around.T)
    around = around - around[np.where(reach > 0, reach, np.inf).argmin()] / 2
    east, north = (around * (width / EARTH_RADIUS_KM / (np.ptp(plane, axis=0).max() or 1))).T
    angle = np.hypot(east, north)
    sine = np.sinc(angle / np.pi)
    local = np.column_stack([np.cos(angle), east * sine, north * sine])
    degrees = _degrees(local @ _frame(latitude, longitude))
    if place == "0-to-360":
        degrees[:, 1] %= 360
    return np.round(degrees, rng.choice([4, 6, 6]))


def at_the_origin(degrees: Floats) -> Floats:
    """The globe turned, so that the first point is on the equator at Greenwich."""
    vectors = np.array([_frame(*point)[0] for point in degrees])
    return np.round(_degrees(vectors @ _frame(*degrees[0]).T), 9) + 0.0


def _frame(latitude: float, longitude: float) -> Floats:
    """The directions up, east and north."""
    a, b = np.radians([latitude, longitude])
    up = [np.cos(a) * np.cos(b), np.cos(a) * np.sin(b), np.sin(a)]
    north = [-np.sin(a) * np.cos(b), -np.sin(a) * np.sin(b), np.cos(a)]
    return np.array([up, [-np.sin(b), np.cos(b), 0], north])


def _degrees(vectors: Floats) -> Floats:
    x, y, z = vectors.T
    radians: Floats = np.column_stack([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    return radians * (180 / np.pi)
