"""The sound steps that the faulty solvers share."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

import sorverify
from sorverify import Instance
from sorverify.model import Constraint, PointMetric

Balls = list[tuple[int, float]]
Floats = NDArray[np.float64]


def balls_of(solution: sorverify.Solution) -> Balls:
    return [(int(c), ball.radius) for c, ball in zip(solution.centers, solution, strict=True)]


def sound(instance: Instance, epsilon: float) -> Balls:
    return balls_of(sorverify.solve(instance, "fpt-anytime", epsilon))


def under(instance: Instance, constraint: Constraint, epsilon: float) -> Balls:
    """Solve on the same distances under another form of the constraint."""
    return sound(Instance(instance.metric, constraint), epsilon)


def norm_of(instance: Instance) -> str | None:
    return instance.metric.name if isinstance(instance.metric, PointMetric) else None


def refit(instance: Instance, balls: Balls, distances: Floats) -> Balls:
    """Give each point the ball it is deepest in by `distances`, and take the true radii."""
    owner = np.array([distances[c] - radius for c, radius in balls]).argmin(axis=0)
    return [
        (c, float(instance.row(c)[owner == i].max(initial=0.0))) for i, (c, _) in enumerate(balls)
    ]


def via(instance: Instance, proxy: Instance, epsilon: float) -> Balls:
    """Cluster a stand-in for the points, and take the radii from the instance."""
    return refit(instance, sound(proxy, epsilon), proxy.distances)


def padded(instance: Instance, balls: Balls, candidates: Iterable[int]) -> Balls:
    """Fill the quotas with balls of radius 0 at the candidates."""
    groups, quotas = instance.groups, instance.quotas
    assert groups is not None
    assert quotas is not None
    radii = dict(balls)
    used = Counter(groups[c] for c in radii)
    for point in candidates:
        if point not in radii and used[groups[point]] < quotas[groups[point]]:
            radii[point] = 0.0
            used[groups[point]] += 1
    return list(radii.items())
