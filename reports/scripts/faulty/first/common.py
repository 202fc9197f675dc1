"""Sound building blocks that the solvers share."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

import sorverify
from sorverify import Instance

Balls = list[tuple[int, float]]
Floats = NDArray[np.float64]
NORMS = ("euclidean", "manhattan", "chebyshev")


def approximate(instance: Instance, epsilon: float) -> Balls:
    """A solution within the default claim."""
    return _pairs(sorverify.solve(instance, "fpt-anytime", epsilon))


def exact(instance: Instance) -> Balls:
    """An optimal solution."""
    best = sorverify.optimum(instance, time_limit=5.0)
    if best.exact_lower != best.exact_upper:
        raise sorverify.EffortLimitError("no proven optimum within 5 seconds")
    return _pairs(best.solution)


def _pairs(solution: sorverify.Solution) -> Balls:
    return [
        (int(c), float(b.radius)) for c, b in zip(solution.centers, solution.balls, strict=False)
    ]


def metric_name(instance: Instance) -> str:
    """The name of the distance formula, or "" without coordinates."""
    return "" if instance.points is None else str(getattr(instance.metric, "name", ""))


def remeasure(instance: Instance, proxy: Instance, balls: Balls) -> Balls:
    """The clusters found on `proxy`, with radii from the instance's own distances."""
    centers = [center for center, _ in balls]
    true = instance.distances[centers]
    inside = proxy.distances[centers] <= np.array([[radius] for _, radius in balls])
    owner = np.where(inside, true, np.inf).argmin(axis=0)
    return [(c, float(true[i, owner == i].max(initial=0.0))) for i, c in enumerate(centers)]


def grow(instance: Instance, balls: Balls) -> Balls:
    """Covers each point that is left by the ball that has to grow least, farthest point first."""
    centers = [center for center, _ in balls]
    radii = np.array([radius for _, radius in balls])
    rows = instance.distances[centers]
    while (gaps := rows - radii[:, None]).min(axis=0).max() > 0:
        point = int(gaps.min(axis=0).argmax())
        ball = int(gaps[:, point].argmin())
        radii[ball] = rows[ball, point]
    return [(center, float(radius)) for center, radius in zip(centers, radii, strict=False)]


def among(instance: Instance, points: Iterable[int], epsilon: float) -> Balls:
    """Solves SoR or FairSoR on some of the points. A quota is cut to what its group has left."""
    kept = [int(point) for point in points]
    matrix = instance.distances[np.ix_(kept, kept)]
    if instance.groups is None or instance.quotas is None:
        part = Instance.from_distances(matrix, k=instance.k)
    else:
        groups = [instance.groups[point] for point in kept]
        quotas = {g: min(q, groups.count(g)) for g, q in instance.quotas.items() if g in groups}
        part = Instance.from_distances(matrix, groups=groups, quotas=quotas)
    return [(kept[center], radius) for center, radius in approximate(part, epsilon)]


def fill(instance: Instance, balls: Balls) -> Balls:
    """Fills every quota with balls of radius 0."""
    radii = dict(balls)
    centers = instance.constraint.greedy(range(instance.n), instance.k, radii)
    return [(center, radii.get(center, 0.0)) for center in centers]
