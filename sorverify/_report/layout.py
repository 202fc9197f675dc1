"""Where to draw the points of an instance, and what shape a ball has there."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..model import Ball, Instance, Metric, PointMetric
from ..model._arrays import Floats, Indices
from ..model._clusters import distances_from, held_by

_ANGLES = np.linspace(0, 2 * math.pi, 120, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_DIAMOND = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]])
_SQUARE = np.array([[1.0, 1], [-1, 1], [-1, -1], [1, -1]])
_UNIT_BALLS = {
    "euclidean": _CIRCLE,
    "manhattan": _DIAMOND,
    "chebyshev": _SQUARE,
    "tsplib-euc": _CIRCLE,
    "tsplib-ceil": _CIRCLE,
    "tsplib-att": _CIRCLE * math.sqrt(10),
    "tsplib-man": _DIAMOND,
    "tsplib-max": _SQUARE,
}
_LANDMARKS = 100


@dataclass(frozen=True)
class Layout:
    instance: Instance
    #: A place per point: its own coordinates, wherever those can be drawn.
    places: Floats
    #: The place of a center that is given by its coordinates, before `scale` applies.
    locate: Callable[[Any], Floats]
    #: None on a line, and for a projection, in which a ball has no simple shape.
    unit_ball: Floats | None = None
    is_line: bool = False
    #: Says what the picture is, unless it is the data as it stands.
    note: str = ""
    #: What a scale bar measures in, if not in the instance's distances.
    unit: str = ""
    #: The length that 1 stands for.
    scale: float = 1.0

    @property
    def span(self) -> float:
        return float(np.ptp(self.places, axis=0).max())

    def fitted_to(self, balls: Iterable[Ball]) -> Self:
        """Rescaled, if the points or these balls are too large or too small for matplotlib."""
        sizes = [float(np.abs(self.places).max())]
        for center, radius in balls:
            sizes += [float(np.abs(self.place_of(center)).max())]
            sizes += [radius] if self.is_line or self.unit_ball is not None else []
        if (size := max(sizes)) == 0 or 1e-30 < size < 1e30:
            return self
        return replace(self, places=self.places / size, scale=size)

    def place_of(self, center: Any) -> Floats:
        return self.places[center] if isinstance(center, int) else self.locate(center) / self.scale

    def outline(self, ball: Ball) -> Floats:
        """The ball itself, which on a line is its two ends. In a projection, its points' hull."""
        place, radius = self.place_of(ball.center), ball.radius / self.scale
        if self.is_line:
            if (away := abs(place[1])) > 0:
                radius = math.sqrt(max(radius - away, 0) * (radius + away))
            return np.array([[place[0] - radius, 0], [place[0] + radius, 0]])
        if self.unit_ball is not None:
            return place + radius * self.unit_ball
        members = self.places[held_by(self.instance, ball)]
        return self._around(np.concatenate([members, [place]]))

    def hull(self, members: Indices) -> Floats:
        places = self.places[members]
        if self.is_line:
            return np.array([places.min(axis=0), places.max(axis=0)])
        return self._around(places)

    def _around(self, places: Floats) -> Floats:
        extremes = [(places @ direction).argmax() for direction in _CIRCLE]
        # Room for a point's mark, which is smaller where there are many.
        margin = np.clip(0.25 / math.sqrt(len(self.places)), 0.005, 0.025)
        hull: Floats = places[extremes] + margin * (self.span or 1.0) * _CIRCLE
        return hull


def lay_out(instance: Instance) -> Layout:
    if line := _on_a_line(instance):
        return line
    metric = instance.metric
    if not (isinstance(metric, PointMetric) and metric.points.shape[1] <= 2):
        return _classical_scaling(instance)
    points = np.pad(metric.points, ((0, 0), (0, 2 - metric.points.shape[1])))
    if (unit_ball := _UNIT_BALLS.get(metric.name)) is None:
        note = _projection("longitude and latitude")
        return Layout(instance, points[:, ::-1], np.array, note=note, unit="\u00b0")
    origin = _origin(points)
    return Layout(instance, points - origin, lambda center: center - origin, unit_ball)


def _origin(points: Floats) -> Floats:
    """Zero, unless the data lies so far from it that its shape would be lost to rounding."""
    low: Floats = points.min(axis=0)
    is_far = np.abs(low).max() / 1e10 > np.ptp(points, axis=0).max()
    return low if is_far else np.zeros_like(low)


def _on_a_line(instance: Instance) -> Layout | None:
    """If the distances are those of points on a line, however they are given."""
    ends = [int(instance.row(0).argmax())]
    ends.append(int(instance.row(ends[0]).argmax()))
    points = np.zeros((instance.n, 1)) if instance.points is None else instance.points
    axis = points[:, np.ptp(points, axis=0).argmax()]
    first, last = sorted(ends, key=lambda point: (axis[point], point))
    along = instance.row(first)
    slack = 1e-9 * along[last]
    for point in _landmarks(instance.metric):
        if np.abs(np.abs(along - along[point]) - instance.row(point)).max() > slack:
            return None
    is_axis = np.abs(axis - axis[first] - along).max() <= slack and not _origin(axis[:, None]).any()
    start = axis[first] if is_axis else 0.0

    def locate(center: Any) -> Floats:
        """How far along the line, and how far from it."""
        direction = (points[last] - points[first]) / (along[last] or 1.0)
        length = (center - points[first]) @ direction
        aside = center - points[first] - length * direction
        return np.array([start + length, math.hypot(*aside)])

    note = (
        "" if is_axis else f"The points lie on a line. The axis is the distance from point {first}."
    )
    places = np.column_stack([start + along, np.zeros(instance.n)])
    return Layout(instance, places, locate, is_line=True, note=note)


def _classical_scaling(instance: Instance) -> Layout:
    """Two coordinates that keep the distances to some landmarks as well as they can."""
    metric, landmarks = instance.metric, _landmarks(instance.metric)
    among = metric.block(landmarks, landmarks)
    unit = max(among.max(), metric.row(0).max()) or 1.0
    squares = (among / unit) ** 2
    means = squares.mean(axis=0)
    values, vectors = np.linalg.eigh((means + means[:, None] - means.mean() - squares) / 2)
    kept = [i for i in np.argsort(-values)[:2] if values[i] > 1e-9 * values.max()]
    axes = np.zeros((len(landmarks), 2))
    axes[:, : len(kept)] = vectors[:, kept] / np.sqrt(values[kept])

    def placed(distances: Floats) -> Floats:
        # Without the triangle inequality a distance can dwarf the unit, and its square overflow.
        shares = np.minimum(distances, 1e3 * unit) / unit
        places: Floats = np.clip((means - shares**2) @ axes / 2, -1e3, 1e3) * unit
        return places

    return Layout(
        instance,
        np.concatenate([placed(block) for _, block in metric.blocks(landmarks)]),
        lambda center: placed(distances_from(instance, center)[landmarks]),
        note=_projection("classical scaling"),
    )


def _landmarks(metric: Metric) -> Indices:
    return np.arange(0, metric.n, -(-metric.n // _LANDMARKS))


def _projection(name: str) -> str:
    return f"A projection ({name}): outlines hold points, and show no lengths."
