"""Metrics on n points. Here and in the other generators, the first choice is the simplest.

Distances are whole numbers far below 2**53, so the triangle inequality holds in float64 exactly.
The Euclidean ones are the exception, and are checked.
"""

from collections.abc import Callable
from itertools import combinations
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from ..model import GraphMetric, MatrixMetric, Metric, PointMetric
from ..model._triangle import triangle_violation

#: Checking every triangle takes cubic time.
MAX_CHECKED_POINTS = 100


def uniform(rng: Random, n: int) -> Metric:
    """Uniform points in the unit square, to 24 bits."""
    return exact_euclidean(np.ldexp(_coordinates(rng, n, 2, 2**24), -24))


def line(rng: Random, n: int) -> Metric:
    return PointMetric(_coordinates(rng, n, 1, rng.choice([2 * n, 10 * n, 1000 * n])))


def grid(rng: Random, n: int) -> Metric:
    """Few distinct distances, so ties everywhere."""
    points = _coordinates(rng, n, rng.randint(2, 3), max(2, round(n**0.5)))
    return PointMetric(points, rng.choice(["manhattan", "chebyshev"]))


def manhattan(rng: Random, n: int) -> Metric:
    return PointMetric(_coordinates(rng, n, rng.randint(2, 4), 100), "manhattan")


def euclidean(rng: Random, n: int) -> Metric:
    return exact_euclidean(_coordinates(rng, n, rng.choice([2, 3, 6]), 1000))


def clusters(rng: Random, n: int) -> Metric:
    """Clusters within clusters: each point lies at its own scale from an earlier one."""
    base, axes = rng.choice([10, 3, 100]), rng.randint(1, 2)
    points = [[0] * axes]
    for _ in range(n - 1):
        scale = base ** rng.randint(0, 4)
        points.append([x + scale * rng.randint(-3, 3) for x in rng.choice(points)])
    return PointMetric(points, "euclidean" if axes == 1 else "manhattan")


def tree(rng: Random, n: int) -> Metric:
    return _path_lengths(rng, n, extra_edges=0)


def graph(rng: Random, n: int) -> Metric:
    return _path_lengths(rng, n, extra_edges=rng.randint(1, n))


def ultrametric(rng: Random, n: int) -> Metric:
    """The distance is the highest fence between two points of a row."""
    base = rng.choice([2, 3, 10])
    fences = np.array([base ** rng.randint(0, 5) for _ in range(n - 1)])
    upper = np.zeros((n, n))
    for point in range(n - 1):
        upper[point, point + 1 :] = np.maximum.accumulate(fences[point:])
    return MatrixMetric(upper + upper.T)


def one_two(rng: Random, n: int) -> Metric:
    return symmetric(n, lambda u, v: rng.randint(1, 2))


def near_ties(rng: Random, n: int) -> Metric:
    """Distances that differ only in their last few digits."""
    base = rng.choice([20, 10**6, 10**12])
    return symmetric(n, lambda u, v: base + rng.randint(0, 20))


def symmetric(n: int, distance: Callable[[int, int], int]) -> Metric:
    upper = np.zeros((n, n))
    for u, v in combinations(range(n), 2):
        upper[u, v] = distance(u, v)
    return MatrixMetric(upper + upper.T)


def exact_euclidean(points: ArrayLike) -> Metric:
    """These points; or only their first axis, if rounding breaks the triangle inequality."""
    metric = PointMetric(points)
    return PointMetric(metric.points[:, :1]) if breaks_a_triangle(metric) else metric


def breaks_a_triangle(metric: Metric, *, count_rounding: bool = True) -> bool:
    """False on more points than are checked."""
    small = metric.n <= MAX_CHECKED_POINTS
    return small and triangle_violation(metric, count_rounding=count_rounding) is not None


def keeps_every_triangle(metric: Metric) -> bool:
    """For numbers that add exactly. On more points than are checked, square roots are suspect."""
    if metric.n <= MAX_CHECKED_POINTS:
        return not breaks_a_triangle(metric)
    if not isinstance(metric, PointMetric) or metric.name != "euclidean":
        return True
    return bool(np.count_nonzero(np.ptp(metric.points, axis=0)) <= 1)


def _coordinates(rng: Random, n: int, axes: int, width: int) -> list[list[int]]:
    return [[rng.randint(0, width) for _ in range(axes)] for _ in range(n)]


def _path_lengths(rng: Random, n: int, extra_edges: int) -> Metric:
    lengths = rng.choice([(1,), range(1, 10), (1, 2, 4, 8, 16, 32), (1, 10, 100, 1000)])
    ends = [(rng.randint(0, point - 1), point) for point in range(1, n)]
    ends += [(rng.randint(0, n - 1), rng.randint(0, n - 1)) for _ in range(extra_edges)]
    return MatrixMetric(GraphMetric([(u, v, rng.choice(lengths)) for u, v in ends], n).matrix)
