"""The largest of the instance's own distances within a set of points.

Every distance that counts is asked of the metric. Geometry only rules out pairs that are too short.
"""

from typing import NamedTuple

import numpy as np

from ._arrays import Floats, Indices
from ._metrics import Metric, PointMetric

_ENTRIES_PER_BLOCK = 1 << 18
_FEW_POINTS = 128
_MANY_AXES = 6
# Many times what rounding can change, with as many axes as a file may have.
_MARGIN = 1e-9
#: The formulas that keep the triangle inequality, and by how much more they may miss it.
_TRIANGLE_SLACK = {
    **dict.fromkeys(("euclidean", "manhattan", "chebyshev"), 1e-300),
    **dict.fromkeys(("tsplib-euc", "tsplib-man", "tsplib-max", "tsplib-ceil", "tsplib-att"), 2.0),
    "haversine": 1e-6,
}


class Pair(NamedTuple):
    distance: float
    first: int
    second: int


def farthest_pair(metric: Metric, members: Indices) -> Pair:
    is_large = len(members) > _FEW_POINTS
    if is_large and isinstance(metric, PointMetric) and metric.name in _TRIANGLE_SLACK:
        return _from_the_outside_in(metric, members, _TRIANGLE_SLACK[metric.name])
    height = max(1, _ENTRIES_PER_BLOCK // len(members))
    starts = range(0, len(members), height)
    return max(_longest(metric, members[i : i + height], members[i:]) for i in starts)


def _longest(metric: Metric, rows: Indices, columns: Indices) -> Pair:
    block = metric.block(rows, columns)
    row, column = divmod(int(block.argmax()), len(columns))
    return Pair(float(block[row, column]), int(rows[row]), int(columns[column]))


def _from_the_outside_in(metric: PointMetric, members: Indices, slack: float) -> Pair:
    """Two points are no farther apart than their distances from a central one add up to."""
    best, point, reach = Pair(0.0, *members[[0, 0]].tolist()), 0, np.zeros(len(members))
    for _ in range(4):
        row = metric.block(members[[point]], members)[0]
        far = int(row.argmax())
        best = max(best, Pair(float(row[far]), *members[[point, far]].tolist()))
        np.maximum(reach, row, out=reach)
        point = int(metric.block(members[[reach.argmin()]], members)[0].argmax())
    radii = metric.block(members[[reach.argmin()]], members)[0] * (1 + _MARGIN) + slack
    outer = np.flatnonzero(radii + radii.max() >= best.distance)
    outer = outer[np.unique(metric.points[members[outer]], axis=0, return_index=True)[1]]
    outer = outer[np.argsort(-radii[outer], kind="stable")]
    members, radii = members[outer], radii[outer]
    is_wide = metric.name == "euclidean" and metric.points.shape[1] >= _MANY_AXES
    # Distances that underflow are rounded too coarsely to be ranked by another formula.
    products = _Products(metric.points[members]) if is_wide and metric.known_metric else None
    start = 0
    while start < len(members) and 2 * radii[start] >= best.distance:
        end = int(np.count_nonzero(radii + radii[start] >= best.distance))
        stop = min(end, start + max(16, _ENTRIES_PER_BLOCK // (end - start)))
        rows, columns = np.arange(start, stop), np.arange(start, end)
        if products:
            rows, columns = products.reaching(start, stop, end, best.distance - slack)
        if len(rows):
            best = max(best, _longest(metric, members[rows], members[columns]))
        start = stop
    return best


class _Products:
    """Rough Euclidean distances by a matrix product, which is quick with many axes."""

    def __init__(self, points: Floats) -> None:
        # No offset is longer than the diameter, so that little cancels in a long distance.
        offsets = points - points[0]
        self._exponent = -int(np.frexp(np.abs(offsets).max())[1])
        self._offsets = np.ldexp(offsets, self._exponent)
        self._norms = np.einsum("ij,ij->i", self._offsets, self._offsets)

    def reaching(self, start: int, stop: int, end: int, distance: float) -> tuple[Indices, Indices]:
        """Of the rows up to `stop` and the columns up to `end`, those that may have it."""
        squares = -2 * self._offsets[start:stop] @ self._offsets[start:end].T
        squares += self._norms[start:stop, None]
        squares += self._norms[start:end]
        with np.errstate(over="ignore"):
            known = np.ldexp(max(distance, 0.0), self._exponent) ** 2
        longest = max(known, squares.max())
        long = squares >= longest - _MARGIN * (longest + self._norms.max())
        return start + np.flatnonzero(long.any(axis=1)), start + np.flatnonzero(long.any(axis=0))
