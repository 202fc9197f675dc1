"""What a ball holds, and what a set of points costs, under the instance's measure."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Floats, Indices, Mask
from ._diameter import farthest_pair
from ._euclid import covering_radius, within
from ._instance import Instance
from ._limits import MAX_MAGNITUDE
from ._numbers import round_down
from ._roots import Interval
from ._smallest_ball import smallest_ball

OUTLIER = -1


class Ball(NamedTuple):
    #: A point's number. Under the measure `free` it may be a tuple of coordinates.
    center: Any
    radius: float


def is_center(instance: Instance, center: Any) -> bool:
    if isinstance(center, int):
        return 0 <= center < instance.n
    fits = instance.points is not None and len(center) == instance.points.shape[1]
    return instance.measure == "free" and fits and all(abs(x) <= MAX_MAGNITUDE for x in center)


def is_ball(instance: Instance, ball: Ball) -> bool:
    return is_center(instance, ball.center) and 0 <= ball.radius < math.inf


def held_by(instance: Instance, ball: Ball, tolerance: Fraction = Fraction(0)) -> Mask:
    """Whether each point is in the ball, decided exactly."""
    center, radius = ball
    if not isinstance(center, int):
        return within(_coordinates(instance), center, Fraction(radius) * (1 + tolerance))
    reach = round_down(Fraction(radius) * (1 + tolerance)) if tolerance else radius
    return instance.row(center) <= reach


def distances_from(instance: Instance, center: Any) -> Floats:
    """To every point. From coordinates they are rounded, and decide nothing."""
    if isinstance(center, int):
        return instance.row(center)
    distances: Floats = np.hypot.reduce(np.abs(_coordinates(instance) - center), axis=1)
    return distances


def radius_for(instance: Instance, center: Any, members: Indices) -> float:
    """The least radius with which this center holds these points."""
    if not len(members):
        return 0.0
    if instance.measure != "free":
        return float(instance.row(center)[members].max())
    points = _coordinates(instance)
    return covering_radius(points[members], points[center] if isinstance(center, int) else center)


def best_ball(instance: Instance, members: Indices) -> Ball:
    """The smallest ball round any facility that holds `members`."""
    at_least = np.where(instance.facilities.mask, 0.0, np.inf)
    while True:
        # A center needs at least its distance to each far member met so far.
        center = int(at_least.argmin())
        distances = instance.row(center)[members]
        if distances.max() <= at_least[center]:
            return Ball(center, float(distances.max()))
        np.maximum(at_least, instance.row(int(members[distances.argmax()])), out=at_least)


def free_ball(instance: Instance, members: Indices) -> tuple[Ball, Interval]:
    """The radius of the smallest enclosing ball, and before it the nearest thing in floats."""
    exact = smallest_ball(_coordinates(instance)[members])
    center = exact.center.rounded()
    return Ball(center, radius_for(instance, center, members)), exact.radius


def diameter(instance: Instance, members: Indices) -> float:
    return farthest_pair(instance.metric, members).distance


def nearest_labels(instance: Instance, balls: Sequence[Ball], tolerance: Fraction) -> Indices:
    """For each point, the number of the nearest ball that holds it."""
    labels, least = np.full(instance.n, OUTLIER), np.full(instance.n, np.inf)
    for number, ball in enumerate(balls):
        distances = distances_from(instance, ball.center)
        nearer = held_by(instance, ball, tolerance) & (distances < least)
        labels[nearer], least[nearer] = number, distances[nearer]
    return labels


def _coordinates(instance: Instance) -> Floats:
    assert instance.points is not None
    return instance.points
