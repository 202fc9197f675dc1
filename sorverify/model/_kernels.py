"""Distance formulas. Each maps coordinates of shapes (d, a) and (d, b) to an (a, b) block.

Axes are combined one at a time, in order, so a distance has the same bits in whatever block it is
computed, and in either direction.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ._arrays import Floats

EARTH_RADIUS_KM = 6371.0
_TSPLIB_PI = 3.141592
_TSPLIB_EARTH_RADIUS = 6378.388
_FEW_AXES = 3
_SMALL_BLOCK = 256

Formula = Callable[[Floats, Floats], Floats]


def _differences(a: Floats, b: Floats) -> Iterator[Floats]:
    return (np.subtract.outer(x, y) for x, y in zip(a, b, strict=True))


def _combine(a: Floats, b: Floats, each: np.ufunc, join: np.ufunc) -> Floats:
    if len(a) > _FEW_AXES and a.shape[1] * b.shape[1] <= _SMALL_BLOCK:
        # A Python loop would cost more than its work. Unlike reduce, accumulate keeps the order.
        terms = each(a[:, :, None] - b[:, None, :])
        last: Floats = join.accumulate(terms, axis=0, out=terms)[-1].copy()
        return last
    differences = _differences(a, b)
    total = next(differences)
    each(total, out=total)
    for difference in differences:
        join(total, each(difference, out=difference), out=total)
    return total


def _squared(a: Floats, b: Floats) -> Floats:
    return _combine(a, b, np.square, np.add)


def _euclidean(a: Floats, b: Floats) -> Floats:
    total = _squared(a, b)
    return np.sqrt(total, out=total)


def euclidean_at_any_scale(a: Floats, b: Floats) -> Floats:
    """Slower, for coordinates whose squares would overflow or underflow."""
    return _combine(a, b, np.absolute, np.hypot)


def _manhattan(a: Floats, b: Floats) -> Floats:
    return _combine(a, b, np.absolute, np.add)


def _chebyshev(a: Floats, b: Floats) -> Floats:
    return _combine(a, b, np.absolute, np.maximum)


def _unit_vectors(degrees: Floats) -> Floats:
    latitude, longitude = np.radians(degrees)
    ring = np.cos(latitude)
    return np.array([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _great_circle(a: Floats, b: Floats) -> Floats:
    # Equal to the haversine formula, but accurate near antipodes too.
    return 2 * EARTH_RADIUS_KM * np.arctan2(_euclidean(a, b), _euclidean(a, -b))


def _halves_up(formula: Formula) -> Formula:
    def rounded(a: Floats, b: Floats) -> Floats:
        block = formula(a, b)
        block += 0.5
        return np.floor(block, out=block)

    return rounded


def _tsplib_ceiling(a: Floats, b: Floats) -> Floats:
    return np.ceil(_euclidean(a, b))


def _tsplib_att(a: Floats, b: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(a, b) / 10.0))


def _tsplib_radians(degrees_and_minutes: Floats) -> Floats:
    degrees = np.trunc(degrees_and_minutes)
    return _TSPLIB_PI * (degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0) / 180.0


def _tsplib_geo(a: Floats, b: Floats) -> Floats:
    q2, q1 = (np.cos(np.abs(difference)) for difference in _differences(a, b))
    q3 = np.cos(np.add.outer(a[0], b[0]))
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    block: Floats = np.floor(_TSPLIB_EARTH_RADIUS * np.arccos(cosine) + 1.0)
    return block


def _tsplib_xray(a: Floats, b: Floats) -> Floats:
    # The slowest of three motors, of which the first turns full circle.
    phi, chi, two_theta = map(np.abs, _differences(a, b))
    turn = np.minimum(phi, np.abs(phi - 360.0))
    return 100.0 * np.maximum(turn, np.maximum(chi, two_theta))


@dataclass(frozen=True)
class Kernel:
    """A named way to measure between coordinates."""

    formula: Formula
    is_metric: bool = True
    integral: bool = False
    dimensions: int | None = None
    prepare: Callable[[Floats], Floats] = np.ascontiguousarray
    zero_on_equal_points: bool = True


KERNELS = {
    "euclidean": Kernel(_euclidean),
    "manhattan": Kernel(_manhattan),
    "chebyshev": Kernel(_chebyshev),
    "haversine": Kernel(_great_circle, dimensions=2, prepare=_unit_vectors),
    "tsplib-euc": Kernel(_halves_up(_euclidean), is_metric=False, integral=True),
    "tsplib-man": Kernel(_halves_up(_manhattan), is_metric=False, integral=True),
    "tsplib-max": Kernel(_halves_up(_chebyshev), is_metric=False, integral=True),
    "tsplib-ceil": Kernel(_tsplib_ceiling, is_metric=False, integral=True),
    "tsplib-att": Kernel(_tsplib_att, is_metric=False, integral=True),
    "tsplib-xray1": Kernel(_halves_up(_tsplib_xray), is_metric=False, integral=True, dimensions=3),
    "tsplib-geo": Kernel(
        _tsplib_geo,
        is_metric=False,
        integral=True,
        dimensions=2,
        prepare=_tsplib_radians,
        zero_on_equal_points=False,
    ),
}
