"""Nearby points in cells, so that the triangle inequality can rule out a whole cell at once."""

from dataclasses import dataclass

import numpy as np

from sorverify.model import Metric
from sorverify.model._arrays import Floats, Indices, Mask

MIN_POINTS = 3000
_MAX_AXES = 4
# Far more than the distances can break the inequality by.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Cells:
    #: The cell of each point.
    of: Indices
    #: A point of each cell, and how far the others are from it at most.
    hubs: Indices
    radii: Floats

    def members(self, cells: Mask) -> Mask:
        members: Mask = cells[self.of]
        return members

    def touched_by(self, points: Mask) -> Mask:
        cells = np.zeros(len(self.hubs), dtype=bool)
        cells[self.of[points]] = True
        return cells

    def nearest(self, to_hubs: Floats, cells: Indices | slice) -> Floats:
        """Given some distances to these cells' hubs, in columns: no member is nearer than this."""
        return np.maximum(to_hubs * (1 - _ROUNDING) - self.radii[cells], 0)


def cells_of(metric: Metric) -> Cells | None:
    """None unless there are many points, in few dimensions, under a true metric."""
    points = metric.points
    if points is None or metric.n < MIN_POINTS or points.shape[1] > _MAX_AXES:
        return None
    if not metric.known_metric:
        return None
    size, axes = max(16, int(metric.n**0.5) // 8), np.ascontiguousarray(points.T)
    of, due = np.zeros(metric.n, dtype=np.intp), [np.arange(metric.n)]
    hubs: list[int] = []
    radii = []
    while due:
        own = axes.take(members := due.pop(), axis=1)
        low, high = own.min(axis=1), own.max(axis=1)
        if len(members) > size:
            half = len(members) // 2
            order = np.argpartition(own[(high - low).argmax()], half)
            due += members[order[:half]], members[order[half:]]
            continue
        of[members] = len(hubs)
        hubs.append(members[np.abs(own.T - (low / 2 + high / 2)).max(axis=1).argmin()])
        radii.append(metric.block(hubs[-1:], members).max())
    return Cells(of, np.array(hubs), np.array(radii) * (1 + _ROUNDING))
